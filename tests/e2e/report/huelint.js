// Runs `huelint check` for its report.
import path from "node:path";
import { BINARY, requireBinary, run } from "../support.js";

export const PROJECT = path.join(import.meta.dirname, "project");

/** `huelint check` in a folder. Findings are an ordinary outcome; any other failure throws. */
export function check(cwd, ...args) {
  requireBinary();
  const result = run([BINARY, "check", ...args], { cwd });
  if (result.status !== 0 && result.status !== 1)
    throw new Error(`huelint ended with ${result.status}: ${result.stderr}`);
  return result;
}
