// The real preprocessors and Sass frameworks that preprocessors/package.json pins.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { mustRun, scratchFolder } from "../support.js";

/** Installs them in a project outside the checkout, and gives its folder and a `require` for its packages. */
export function installPreprocessors() {
  const folder = scratchFolder({ "huelint.toml": "" });
  fs.cpSync(path.join(import.meta.dirname, "preprocessors"), folder, { recursive: true });
  mustRun(["npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"], { cwd: folder });
  return { folder, require: createRequire(path.join(folder, "package.json")) };
}
