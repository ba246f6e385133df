import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { stats } from "huelint";
import huelint from "huelint/postcss";
import postcss from "postcss";
import html from "postcss-html";
import atImport from "postcss-import";
import less from "postcss-less";
import scss from "postcss-scss";
import simpleVars from "postcss-simple-vars";
import { isolatedGitEnvironment, mustRun } from "../support.js";
import { covered, FAILING, largeProject, MIX, MIXED, PASSING, positionOf, project, run } from "./support.js";

function processFile(from, plugins = [huelint()], options = {}) {
  return postcss(plugins).process(readFileSync(from, "utf8"), { from, ...options });
}

function processText(css, plugins, options) {
  return processFile(project({ "a.css": css })("a.css"), plugins, options);
}

test("changes the colors and nothing else", async () => {
  const css = `/* 🎨 ${MIX} */\r\na{ content : "${MIX}" ; border-color : COLOR /* kept */ COLOR  ! important;--x:COLOR;*fill:red }\n@media print{b{color:COLOR}}`;
  assert.equal((await processText(css.replaceAll("COLOR", MIX))).css, css.replaceAll("COLOR", MIXED));
});

test("takes a byte order mark, an empty file and text with no name", async () => {
  assert.match((await processText(`\ufeffa{color:${MIX}}`)).css, new RegExp(`^\ufeff?a{color:${MIXED}}$`));
  assert.equal((await processText("")).css, "");
  const unnamed = await postcss([huelint({ check: false })]).process(`a{color:${MIX}}`, { from: undefined });
  assert.equal(unnamed.css, `a{color:${MIXED}}`);
});

test("keeps source positions for PostCSS's map", async () => {
  const css = "a {\n  color: mix(\n    in srgb, #204060, #6080a0\n  ); top: 1px;\n}\n";
  const result = await processText(css, undefined, { map: { inline: false } });
  for (const property of ["color", "top"]) {
    const { line, column } = originalPositionFor(new TraceMap(result.map.toString()), positionOf(result.css, property));
    assert.deepEqual({ line, column }, positionOf(css, property));
  }
});

test("a finding is a warning on the exact text", async () => {
  const css = `/* 🎨 */ .a { fill: ${MIX}; color: #777777; background: #fff }`;
  const [warning, ...others] = (await processText(css)).warnings();
  assert.deepEqual([warning.plugin, warning.rule, warning.severity, others], ["huelint", "contrast", "error", []]);
  assert.match(warning.text, /4\.47/);
  assert.equal(covered(css, warning), "#777777");
});

test("a finding on a computed color covers what was written", async () => {
  const css = ".a { color: mix(in srgb, #666, #888); background: #fff }";
  assert.equal(covered(css, (await processText(css)).warnings()[0]), "mix(in srgb, #666, #888)");
});

test("a broken color is a CssSyntaxError at its place", async () => {
  await assert.rejects(processText("a {\n  color: mix(red, nope);\n}"), {
    name: "CssSyntaxError",
    plugin: "huelint",
    line: 2,
  });
});

test("options and huelint.toml apply, but minifying and bundling are left to the host", async () => {
  const gray = FAILING.replace("#777777", "#666666");
  assert.equal((await processText(gray)).warnings().length, 0);
  assert.equal((await processText(gray, [huelint({ level: "aaa" })])).warnings().length, 1);
  assert.equal((await processText(FAILING, [huelint({ check: false })])).warnings().length, 0);
  const at = project({
    "a.css": "a { fill: rgb(32 64 96) }",
    "huelint.toml": 'to = "hex"\nminify = true\ntargets = "chrome 80"',
  });
  const result = await processFile(at("a.css"));
  assert.equal(result.css, "a { fill: #204060 }");
  assert.ok(result.messages.some(({ type, file }) => type === "dependency" && file === at("huelint.toml")));
  assert.throws(() => huelint({ levl: "aa" }), /unknown option 'levl'/);
});

test("disable comments and excludes hold", async () => {
  assert.deepEqual((await processText(FAILING.replace(";", "; /* huelint-disable-line */"))).warnings(), []);
  const at = project({ "vendor/a.css": FAILING, "huelint.toml": 'exclude = ["vendor"]' });
  assert.deepEqual((await processFile(at("vendor/a.css"))).warnings(), []);
});

test("a token file is a dependency", async () => {
  const at = project({
    "tokens.css": ":root { --text: #777777 }",
    "a.css": ".a { color: var(--text); background: #fff }",
  });
  const result = await processFile(at("a.css"));
  assert.match(result.warnings()[0].text, /4\.47/);
  assert.deepEqual(
    result.messages.filter(({ file }) => file === at("tokens.css")),
    [{ type: "dependency", plugin: "huelint", file: at("tokens.css"), parent: at("a.css") }],
  );
});

test("after postcss-import, findings point into the imported file, and packages are not judged", async () => {
  const at = project({
    "a.css": `@import "kit/kit.css";\n@import "./b.css";\n${PASSING.replace("note", "own")}`,
    "b.css": `i { fill: ${MIX} }\n${FAILING}`,
    "node_modules/kit/kit.css": FAILING.replace("note", "kit").replace("#777777", "#999999"),
  });
  const result = await processFile(at("a.css"), [atImport(), huelint()]);
  assert.ok(result.css.includes(MIXED));
  assert.doesNotMatch(result.warnings()[0].text, /a\.css/);
  assert.deepEqual(
    result.warnings().map(({ node, line }) => [node.source.input.file, line]),
    [[at("b.css"), 3]],
  );
});

test("without postcss-import, a finding in an imported file names it", async () => {
  const at = project({ "a.css": '@import "b.css";', "b.css": FAILING });
  assert.match((await processFile(at("a.css"))).warnings()[0].text, /b\.css:2:10: .*4\.47/);
});

test("later plugins see plain colors, and other plugins' variables are waited for", async () => {
  const seen = [];
  await processText(`a { fill: ${MIX} }`, [
    huelint(),
    { postcssPlugin: "spy", Declaration: ({ value }) => void seen.push(value) },
  ]);
  assert.deepEqual(seen, [MIXED]);

  const result = await processText("$a: #666;\n.a { color: mix(in srgb, $a, #888); background: #fff }", [
    simpleVars(),
    huelint(),
  ]);
  assert.match(result.css, /color: #777(777)?;/);
  assert.equal(result.warnings().length, 1);
});

for (const [name, syntax, variable] of [
  ["a.scss", scss, "$text"],
  ["a.less", less, "@text"],
]) {
  test(`${name} is checked from source, and its mix() is left alone`, async () => {
    const source = `// Gray\n${variable}: mix(#666666, #888888, 50%);\na { color: ${variable}; background: #fff }`;
    const result = await processFile(project({ [name]: source })(name), undefined, { syntax });
    assert.equal(result.css, source);
    assert.match(result.warnings().find(({ rule }) => rule === "contrast").text, /4\.47/);
  });
}

test("after postcss-import, a package's pair with the user's token is the user's, and excludes hold", async () => {
  const at = project({
    "a.css": '@import "kit/kit.css";\n@import "./vendor/v.css";\n:root { --text: #999999 }',
    "node_modules/kit/kit.css": ".kit { color: var(--text); background: #fff }",
    "vendor/v.css": FAILING,
    "huelint.toml": 'exclude = ["vendor"]',
  });
  const result = await processFile(at("a.css"), [atImport(), huelint()]);
  assert.deepEqual(
    result.warnings().map(({ node, line }) => [node.source.input.file, line]),
    [[at("a.css"), 3]],
  );
});

test("works on the style blocks that postcss-html finds", async () => {
  const page = `<p style="top: 0">${MIX}</p>\n<style>\ni { fill: COLOR }\n${FAILING}</style>\n`;
  const result = await processFile(project({ "a.html": page.replace("COLOR", MIX) })("a.html"), undefined, {
    syntax: html(),
  });
  assert.equal(result.css, page.replace("COLOR", MIXED));
  assert.equal(covered(page, result.warnings()[0]), "#777777");
});

test("control characters in a selector do not reach the terminal", async () => {
  const [warning] = (await processText(FAILING.replace(".note", '[title="\x1b[2J"]'))).warnings();
  assert.ok(!warning.text.includes("\x1b"));
});

test("postcss-cli loads it by name, and exits", () => {
  const at = project({
    "a.css": `i { fill: ${MIX} }\n${FAILING}`,
    "postcss.config.cjs": 'module.exports = { plugins: { "huelint/postcss": { level: "aa" } } };',
  });
  const { status, stderr } = run("postcss", ["a.css", "--no-map", "-o", "out.css"], { cwd: at() });
  assert.equal(status, 0, stderr);
  assert.match(stderr, /3:10.*4\.47/);
  assert.equal(readFileSync(at("out.css"), "utf8"), `i { fill: ${MIXED} }\n${FAILING}`);
});

test("200 stylesheets do not re-read the project", async () => {
  const { paths } = largeProject(200);
  const before = await stats();
  const results = await Promise.all(paths.map((path) => processFile(path)));
  assert.ok(results.every((result) => result.css.includes(MIXED) && result.warnings().length === 1));
  const reads = (await stats()).filesRead - before.filesRead;
  assert.ok(reads > 0 && reads <= 2 * paths.length, `${reads} reads`);
});

test("failOnError throws at the first error and lists the others, and lets warnings pass", async () => {
  const plugins = [huelint({ failOnError: true })];
  const css = FAILING + FAILING.replace("note", "hint").replace("#777777", "#999999");
  await assert.rejects(processText(css, plugins), {
    name: "CssSyntaxError",
    plugin: "huelint",
    line: 2,
    column: 10,
    reason: /4\.47[^]*1 more:\n.*a\.css:6:10: .*2\.84/,
  });
  const assumed = await processText("p { color: #777777 }", plugins);
  assert.deepEqual(
    assumed.warnings().map(({ severity }) => severity),
    ["warning"],
  );
});

test("a color from a token depends on the project's folders, but not on outputs or ignored ones", async () => {
  const at = project({
    "theme/tokens.css": ":root { --brand: #204060 }",
    "src/folded.css": "a { fill: mix(in srgb, var(--brand), #6080a0) }",
    "src/plain.css": "a { fill: var(--brand) }",
    "index.html": "",
    "dist/old.css": "",
    "logs/today.txt": "",
    ".gitignore": "logs",
  });
  mustRun(["git", "init", "--quiet"], { cwd: at(), env: isolatedGitEnvironment() });
  const foldersOf = ({ messages }) => messages.filter(({ type }) => type === "dir-dependency").map(({ dir }) => dir);

  const folded = await processFile(at("src/folded.css"));
  assert.deepEqual(foldersOf(folded), [at("src"), at("theme")]);
  assert.ok(folded.messages.some(({ file }) => file === at("index.html")));
  assert.deepEqual(foldersOf(await processFile(at("src/plain.css"))), []);
  assert.deepEqual(foldersOf(await processFile(at("src/plain.css"), [huelint({ failOnError: true })])), [
    at("src"),
    at("theme"),
  ]);
});
