// The ways to run `huelint build` whose output must look like the input.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { BINARY } from "../support.js";

/** Gives the text to serve for a stylesheet. @typedef {(file: string) => Buffer | string} Build */

/** Old enough to compile away nesting, range queries, logical properties and the newer colors. */
const OLD_BROWSERS = "chrome 80, firefox 78, safari 13";

/** @param {string[]} flags @returns {Build} */
function buildWith(...flags) {
  /** @type {Map<string, Buffer>} */
  const outputs = new Map();
  return (file) => {
    const known = outputs.get(file);
    if (known) return known;
    const run = spawnSync(BINARY, ["build", ...flags, file], { cwd: path.dirname(file), maxBuffer: 2 ** 28 });
    if (run.error) throw new Error(`cannot run ${BINARY}: build it, or set HUELINT_BINARY`, { cause: run.error });
    if (run.status !== 0) throw new Error(`cannot build ${file}: ${String(run.stderr).slice(0, 600)}`);
    outputs.set(file, run.stdout);
    return run.stdout;
  };
}

/** @type {Record<string, Build>} */
export const BUILDS = {
  "--minify": buildWith("--minify"),
  "--bundle": buildWith("--bundle"),
  "--targets": buildWith("--targets", OLD_BROWSERS),
  "--bundle --minify --targets": buildWith("--bundle", "--minify", "--targets", OLD_BROWSERS),
};
