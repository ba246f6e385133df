// Usage: node tests/e2e/npm/run.js [--bench]
// Packs the npm package, installs it beside each set of tools in tests/tools, outside the checkout, and runs this
// folder's tests there.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { BINARY, REPOSITORY, scratchFolder } from "../support.js";

// The tools color their output wherever CI is set, and the tests read it.
// Without HUELINT_BINARY, the tests can only reach the binary through its package.
const env = { ...process.env, NO_COLOR: "1", HUELINT_BINARY: undefined };

const tests = readdirSync(import.meta.dirname).filter((name) => name.endsWith(".test.js"));
const runs = process.argv.includes("--bench")
  ? { current: ["bench.js"] }
  : {
      current: ["--test", "--test-reporter=spec", ...tests],
      previous: ["--test", "--test-reporter=spec", ...tests.filter((name) => /^(vite|stylelint|eslint)/.test(name))],
    };

function run(cwd, command, ...args) {
  execFileSync(command, args, { cwd, env, stdio: "inherit" });
}

try {
  const scratch = scratchFolder();
  // The copied tests import `../support.js`.
  symlinkSync(join(import.meta.dirname, "../support.js"), join(scratch, "support.js"));
  const tarballDir = join(scratch, "tarballs");
  run(REPOSITORY, process.execPath, "npm/scripts/pack.js", tarballDir, BINARY);
  const tarballs = readdirSync(tarballDir).map((name) => join(tarballDir, name));

  for (const [tools, args] of Object.entries(runs)) {
    console.log(`\nWith the ${tools} tools`);
    const project = join(scratch, tools);
    cpSync(join(REPOSITORY, "tests/tools", tools), project, { recursive: true, verbatimSymlinks: true });
    cpSync(import.meta.dirname, project, { recursive: true });
    run(project, "npm", "install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline", ...tarballs);
    run(project, process.execPath, ...args);
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
