// Usage: node scripts/test.js [--bench]
// Packs the package, installs it beside each set of tools in test/tools, outside the checkout, and runs the tests there.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const packageDir = resolve(import.meta.dirname, "..");
const testDir = join(packageDir, "test");
// Without the variable, the tests can only reach the binary through its package.
const { HUELINT_BINARY: binary = join(packageDir, "../target/release/huelint"), ...env } = process.env;

const tests = readdirSync(testDir).filter((name) => name.endsWith(".test.js"));
const runs = process.argv.includes("--bench")
  ? { current: ["bench.js"] }
  : {
      current: ["--test", "--test-reporter=spec", ...tests],
      previous: ["--test", "--test-reporter=spec", ...tests.filter((name) => /^(vite|stylelint|eslint)/.test(name))],
    };

/**
 * @param {string} cwd
 * @param {string} command
 * @param {string[]} args
 */
function run(cwd, command, ...args) {
  // The tools color their output wherever CI is set, and the tests read it.
  execFileSync(command, args, { cwd, env: { ...env, NO_COLOR: "1" }, stdio: "inherit" });
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "huelint-npm-")));
try {
  const tarballDir = join(scratch, "tarballs");
  run(".", process.execPath, join(packageDir, "scripts/pack.js"), tarballDir, binary);
  const tarballs = readdirSync(tarballDir).map((name) => join(tarballDir, name));

  for (const [tools, args] of Object.entries(runs)) {
    console.log(`\nWith the ${tools} tools`);
    const project = join(scratch, tools);
    cpSync(join(testDir, "tools", tools), project, { recursive: true });
    cpSync(testDir, project, { recursive: true, filter: (path) => path !== join(testDir, "tools") });
    run(project, "npm", "install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline", ...tarballs);
    run(project, process.execPath, ...args);
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true });
}
