import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { build, check, close, color, stats } from "huelint";
import { eventually, FAILING, MIX, MIXED, PASSING, project, ratioOnWhite } from "./support.js";

test("build evaluates a file", async () => {
  const at = project({ "a.css": `a { color: ${MIX} }` });
  assert.equal((await build({ path: at("a.css") })).code, `a { color: ${MIXED} }`);
});

test("build's edits are offsets into a JavaScript string", async () => {
  const code = `\ufeff/* é 🎨 \u2028 \ud800 */ a { color: ${MIX} }`;
  const file = project({})("unsaved.css");
  const { edits } = await build({ path: file, code });
  assert.deepEqual(edits, [{ file, start: code.indexOf(MIX), end: code.indexOf(MIX) + MIX.length, text: MIXED }]);
});

test("build bundles and minifies, and lists what it read", async () => {
  const at = project({ "a.css": '@import "b.css";', "b.css": `b {\n  color: ${MIX};\n}` });
  const { code, dependencies } = await build({ path: at("a.css"), bundle: true, minify: true });
  assert.equal(code.trim(), `b{color:${MIXED}}`);
  assert.ok(dependencies.includes(at("b.css")));
});

test("a broken color is a diagnostic, and there is no code", async () => {
  const { code, diagnostics } = await build({ path: project({})("a.css"), code: "a { color: mix(red, nope) }" });
  assert.equal(code, null);
  assert.deepEqual(
    diagnostics.map(({ rule }) => rule),
    ["invalid-color"],
  );
});

test("check reports a pair, and notices when the file is mended", async () => {
  const at = project({ "a.css": FAILING });
  const [finding, ...others] = (await check({ paths: [at()] })).diagnostics;
  assert.deepEqual([finding.file, finding.ratio, others], [at("a.css"), 4.47, []]);
  assert.equal(FAILING.slice(finding.span.utf16Start, finding.span.utf16End), "#777777");

  writeFileSync(at("a.css"), PASSING);
  assert.deepEqual((await check({ paths: [at()] })).diagnostics, []);
});

test("check returns fixes and writes nothing", async () => {
  const at = project({ "a.css": FAILING });
  const { edits } = await check({ path: at("a.css"), fix: true });
  assert.ok(ratioOnWhite(edits[0].text) >= 4.5);
  assert.equal(readFileSync(at("a.css"), "utf8"), FAILING);
});

test("code stands in for the file in one request only", async () => {
  const path = project({ "a.css": FAILING })("a.css");
  assert.equal((await check({ path, code: PASSING })).summary.failed, 0);
  assert.equal((await check({ path })).summary.failed, 1);
});

test("color evaluates an expression, or says why not", async () => {
  assert.equal((await color(MIX)).hex, MIXED);
  assert.equal((await color("#777", { on: "white" })).contrast.ratio, 4.47);
  assert.match((await color("rgb(1 2)")).error, /three/);
});

test("concurrent calls each get their own answer", async () => {
  const grays = Array.from({ length: 256 }, (_, level) => level);
  const answers = await Promise.all(grays.map((level) => color(`rgb(${level} ${level} ${level})`)));
  assert.deepEqual(
    answers.map(({ hex }) => parseInt(hex.slice(1, 3), 16)),
    grays,
  );
});

test("an answer larger than a pipe's buffer arrives whole", async () => {
  const code = `/* ${"é🎨".repeat(100_000)} */`;
  assert.equal((await build({ path: project({})("a.css"), code })).code, code);
});

test("relative paths follow the working directory", async (t) => {
  await stats();
  const before = process.cwd();
  t.after(() => process.chdir(before));
  process.chdir(project({ "a.css": FAILING })());
  assert.equal((await check({ paths: ["a.css"] })).summary.failed, 1);
});

test("bad usage, settings and paths reject, and the next call works", async () => {
  const at = project({ "a.css": PASSING, "bad.toml": "level = 7" });
  await assert.rejects(build(), /expected an object/);
  await assert.rejects(build({ code: "" }), /'path' is required/);
  await assert.rejects(build({ path: "a.css", minfy: true }), /unknown option 'minfy'/);
  await assert.rejects(check({ paths: "a.css" }), /array of strings/);
  await assert.rejects(check({}), /either 'path' or 'paths'/);
  await assert.rejects(color(7), /must be a string/);
  await assert.rejects(build({ path: at("a.css"), to: "pantone" }), /pantone/);
  await assert.rejects(build({ path: at("missing.css") }), /missing\.css/);
  await assert.rejects(check({ path: at("a.css"), config: at("bad.toml") }), /bad\.toml/);
  assert.equal((await color("red")).hex, "#ff0000");
});

test("close lets pending calls finish, and the next call starts afresh", async () => {
  await check({ paths: [project({ "a.css": PASSING })()] });
  const pending = stats();
  await close();
  assert.ok((await pending).filesRead > 0);
  assert.equal((await stats()).filesRead, 0);
});

test("a killed process fails its pending calls and is replaced", async () => {
  await stats();
  const pid = Number(execFileSync("pgrep", ["-P", String(process.pid), "-x", "huelint"]));
  process.kill(pid, "SIGKILL");
  await assert.rejects(stats(), /stopped \(SIGKILL\)/);
  await eventually(async () => assert.equal((await color("red")).hex, "#ff0000"));
});

test("the fixes for warnings need unsafeFixes", async () => {
  const request = { path: project({})("a.css"), code: "p { color: #999999 }", fix: true };
  assert.deepEqual((await check(request)).edits, []);
  assert.equal((await check({ ...request, unsafeFixes: true })).edits.length, 1);
});

test("what was not read or not reported is counted, with notes", async () => {
  const at = project({ "a.css": '@import "kit/kit.css";', "node_modules/kit/kit.css": FAILING, "b.styl": "" });
  const { diagnostics, summary, notes } = await check({ paths: [at()] });
  assert.deepEqual([diagnostics, summary.foreign, summary.unread], [[], 1, { styl: 1 }]);
  assert.match(notes.join(), /\.styl/);
});

test("code is read in its path's language, and Less only with project tools", async () => {
  const request = { path: project({})("a.less"), code: "@text: #777777;\na { color: @text; background: #fff }" };
  assert.equal((await check(request)).diagnostics[0].ratio, 4.47);
  assert.equal((await check({ ...request, projectTools: false })).summary.failed, 0);
});
