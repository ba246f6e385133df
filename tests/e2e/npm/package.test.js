import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { binaryPath } from "huelint";
import { scratchFolder } from "../support.js";
import { binPath, eventually, FAILING, MIX, MIXED, project, run } from "./support.js";

const require = createRequire(import.meta.url);
const platformPackage = `huelint-${process.platform}-${process.arch}`;

test("the binary comes from an optional package for this platform, with no install script", () => {
  const main = require("huelint/package.json");
  const platform = require(`${platformPackage}/package.json`);
  assert.deepEqual(main.optionalDependencies, { [platformPackage]: main.version });
  assert.deepEqual([platform.os, platform.cpu], [[process.platform], [process.arch]]);
  assert.deepEqual([main.scripts, platform.scripts], [undefined, undefined]);
  assert.equal(binaryPath(), join(import.meta.dirname, "node_modules", platformPackage, "huelint"));
  assert.equal(run("huelint", ["--version"]).stdout, `huelint ${main.version}\n`);
});

test("the command passes on standard input and the exit status", () => {
  const cwd = project({ "a.css": FAILING })();
  assert.equal(run("huelint", ["build", "-"], { cwd, input: `a{color:${MIX}}` }).stdout, `a{color:${MIXED}}`);
  assert.equal(run("huelint", ["check"], { cwd }).status, 1);
  assert.equal(run("huelint", ["check", "--no-such-flag"], { cwd }).status, 2);
});

test("stopping the command stops the binary", async () => {
  const at = project({ "a.css": FAILING });
  const command = spawn(binPath("huelint"), ["build", "a.css", "-o", "out.css", "--watch"], {
    cwd: at(),
    stdio: "ignore",
  });
  await eventually(() => assert.ok(existsSync(at("out.css"))));
  const binaryPid = Number(execFileSync("pgrep", ["-P", String(command.pid)]));
  command.kill();
  await once(command, "exit");
  assert.throws(() => process.kill(binaryPid, 0), { code: "ESRCH" });
});

test("a missing platform package is explained", (t) => {
  const alone = mkdtempSync(join(tmpdir(), "huelint-alone-"));
  t.after(() => rmSync(alone, { recursive: true }));
  cpSync(join(import.meta.dirname, "node_modules/huelint"), alone, { recursive: true });
  const { status, stderr } = spawnSync(process.execPath, [join(alone, "dist/cli.js")], { encoding: "utf8" });
  assert.equal(status, 2);
  assert.match(stderr, new RegExp(`${platformPackage}.* not installed.*HUELINT_BINARY`));
});

test("it installs beside tools that are too old for its plugins, which then say so", () => {
  const devDependencies = {
    esbuild: "0.18.20",
    eslint: "8.57.1",
    lightningcss: "1.30.2",
    stylelint: "16.10.0",
    vite: "6.3.5",
  };
  const cwd = scratchFolder({
    "package.json": JSON.stringify({ type: "module", devDependencies }),
    "a.css": FAILING,
    "a.jsx": 'export default () => <p style={{ color: "#777777", background: "#ffffff" }}>Note</p>;',
    "vite.config.js": 'import huelint from "huelint/vite"; export default { plugins: [huelint()] };',
    ".stylelintrc.json": '{ "extends": ["huelint/stylelint-config"] }',
    "eslint.config.js": `import huelint from "huelint/eslint";
      const jsx = { files: ["*.jsx"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } };
      export default [jsx, huelint.configs.recommended];`,
  });
  const folder = join(import.meta.dirname, "../tarballs");
  const tarballs = readdirSync(folder).map((name) => join(folder, name));
  const flags = ["--save-optional", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"];
  execFileSync("npm", ["install", ...flags, ...tarballs], { cwd, stdio: "pipe" });

  const outputOf = (name, ...args) => {
    const { stdout, stderr } = spawnSync(join(cwd, "node_modules/.bin", name), args, { cwd, encoding: "utf8" });
    return stdout + stderr;
  };
  assert.match(outputOf("huelint", "check", "a.css"), /4\.47/);
  assert.match(outputOf("vite", "build"), /needs Vite 7\.3 or later/);
  assert.match(outputOf("stylelint", "a.css"), /needs stylelint 16\.15 or later/);
  assert.match(outputOf("eslint", "a.jsx"), /4\.47.*huelint\/contrast/);
  const script = 'require("huelint/lightningcss").visitor()';
  assert.match(
    spawnSync(process.execPath, ["-e", script], { cwd, encoding: "utf8" }).stderr,
    /needs lightningcss 1\.32/,
  );
});

test("no peer can stop an install", () => {
  const { peerDependencies, peerDependenciesMeta } = require("huelint/package.json");
  assert.deepEqual(new Set(Object.values(peerDependencies)), new Set(["*"]));
  for (const name of Object.keys(peerDependencies)) assert.deepEqual(peerDependenciesMeta[name], { optional: true });
});

test("a wrong HUELINT_BINARY is named by the command and the API", () => {
  const env = { ...process.env, HUELINT_BINARY: project({})("nothing-here") };
  const command = run("huelint", ["check"], { env });
  assert.equal(command.status, 2);
  assert.match(command.stderr, /nothing-here/);
  const api = spawnSync(process.execPath, ["-e", 'require("huelint").color("red")'], { env, encoding: "utf8" });
  assert.match(api.stderr, /cannot run .*nothing-here/);
});

test("Node waits for an answer, then exits without close()", () => {
  const script = 'require("huelint").color("red").then(({ hex }) => console.log(hex))';
  const { status, stdout } = spawnSync(process.execPath, ["-e", script], { encoding: "utf8", timeout: 60_000 });
  assert.deepEqual([status, stdout], [0, "#ff0000\n"]);
});

test("require() gives the plugins themselves", () => {
  assert.equal(require("huelint/postcss")().postcssPlugin, "huelint");
  assert.equal(require("huelint/eslint").meta.name, "huelint");
  assert.equal(require("huelint/esbuild")().name, "huelint");
  assert.deepEqual(Object.keys(require("huelint/lightningcss")), ["resolver", "visitor"]);
  assert.equal(require("huelint/vite")().name, "huelint");
  assert.equal(require("huelint/stylelint")[0].ruleName, "huelint/contrast");
});

test("the types take right uses and refuse wrong ones", () => {
  const at = project({ "uses.ts": readFileSync(join(import.meta.dirname, "uses.ts")) });
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--types", "node"];
  const { status, stdout } = run("tsc", [...flags, at("uses.ts")]);
  assert.equal(status, 0, stdout);
});
