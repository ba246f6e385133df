// Usage: node tests/e2e/npm/run.js [--bench]
// Packs the npm package, installs it beside each set of tools in tests/tools and hosts/, outside the checkout, and
// runs this folder's tests there.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { BINARY, REPOSITORY, scratchFolder } from "../support.js";

// The tools color their output wherever CI is set, and the tests read it.
// Without HUELINT_BINARY, the tests can only reach the binary through its package.
const env = { ...process.env, NO_COLOR: "1", HUELINT_BINARY: undefined };

/** The hosts are large, so `.ci/setup` does not keep them in the checkout. */
const TOOLS = {
  current: join(REPOSITORY, "tests/tools/current"),
  previous: join(REPOSITORY, "tests/tools/previous"),
  hosts: join(import.meta.dirname, "hosts"),
};

const tests = readdirSync(import.meta.dirname).filter((name) => name.endsWith(".test.js"));
const testing = (pattern) => ["--test", "--test-reporter=spec", ...tests.filter((name) => pattern.test(name))];
const runs = process.argv.includes("--bench")
  ? { current: ["bench.js"] }
  : {
      current: testing(/^(?!bun|next|webpack)/),
      previous: testing(/^(vite|stylelint|eslint)/),
      hosts: testing(/^(bun|next|webpack)/),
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
    cpSync(TOOLS[tools], project, { recursive: true, verbatimSymlinks: true });
    cpSync(import.meta.dirname, project, { recursive: true });
    run(project, "npm", "install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline", ...tarballs);
    run(project, process.execPath, ...args);
    rmSync(project, { recursive: true });
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
