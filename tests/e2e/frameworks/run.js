// Usage: node tests/e2e/frameworks/run.js [PATTERN]
// Installs the frameworks outside the checkout, and runs this folder's tests there: all, or those whose names match.
import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { BINARY, mustRun, requireBinary, scratchFolder } from "../support.js";

requireBinary();
const scratch = scratchFolder();
// The copied tests import `../support.js`.
symlinkSync(join(import.meta.dirname, "../support.js"), join(scratch, "support.js"));
const cwd = join(scratch, "frameworks");
cpSync(import.meta.dirname, cwd, { recursive: true, filter: (path) => !path.endsWith("node_modules") });
mustRun(["npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"], { cwd });

const patterns = process.argv.slice(2).map((pattern) => `--test-name-pattern=${pattern}`);
const { status } = spawnSync(process.execPath, ["--test", "--test-reporter=spec", ...patterns, "frameworks.test.js"], {
  cwd,
  env: { ...process.env, HUELINT_BINARY: BINARY },
  stdio: "inherit",
});
process.exitCode = status ?? 1;
