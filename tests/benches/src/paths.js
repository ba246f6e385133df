// Where the repository, the cache and the programs are.
import os from "node:os";
import path from "node:path";
import { findProgram } from "../../e2e/support.js";

export { BINARY, REPOSITORY, requireBinary } from "../../e2e/support.js";
export const CACHE = path.resolve(process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache"), "huelint-bench");

/** A program that must be on PATH. @param {string} name */
export function program(name) {
  const found = findProgram(name);
  if (!found) throw new Error(`${name} is not on PATH: install the package of that name`);
  return found;
}
