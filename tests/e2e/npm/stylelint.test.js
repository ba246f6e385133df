import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { stats } from "huelint";
import stylelint from "stylelint";
import { covered, FAILING, FAINT_FIELD, largeProject, PASSING, project, ratioOnWhite, run } from "./support.js";

const contrastOnly = (setting = true) => ({ plugins: ["huelint/stylelint"], rules: { "huelint/contrast": setting } });

async function lint(code, { name = "a.css", files = {}, ...options } = {}) {
  const at = project({ ...files, [name]: code });
  const config = { extends: ["huelint/stylelint-config"] };
  const { results } = await stylelint.lint({ files: at(name), config, configBasedir: at(), ...options });
  return { ...results[0], text: readFileSync(at(name), "utf8"), at };
}

test("reports a failing pair on the exact text", async () => {
  const css = '.a::after { content: "🎨 New"; color: #777777; background: #fff }';
  const { warnings, errored } = await lint(css);
  assert.deepEqual(
    warnings.map(({ rule, severity }) => [rule, severity]),
    [["huelint/contrast", "error"]],
  );
  assert.match(warnings[0].text, /4\.47.*\(huelint\/contrast\)$/);
  assert.equal(covered(css, warnings[0]), "#777777");
  assert.ok(errored);
  assert.deepEqual((await lint(PASSING)).warnings, []);
});

test("ranges hold with a byte order mark and CRLF", async () => {
  const css = `\ufeff${FAILING.replaceAll("\n", "\r\n")}`;
  assert.equal(covered(css, (await lint(css)).warnings[0]), "#777777");
});

test("each huelint rule is a stylelint rule", async () => {
  const css = `${FAILING}b { fill: mix(red, nope) }`;
  assert.deepEqual((await lint(css)).warnings.map(({ rule }) => rule).sort(), [
    "huelint/contrast",
    "huelint/invalid-color",
  ]);
  assert.deepEqual(
    (await lint(css, { config: contrastOnly() })).warnings.map(({ rule }) => rule),
    ["huelint/contrast"],
  );
});

test("non-text contrast is checked if its rule or huelint.toml asks for it", async () => {
  const rulesOf = async (options) => (await lint(FAINT_FIELD, options)).warnings.map(({ rule }) => rule);
  const rule = "huelint/non-text-contrast";
  assert.deepEqual(await rulesOf(), []);
  assert.deepEqual(await rulesOf({ config: { extends: ["huelint/stylelint-config"], rules: { [rule]: true } } }), [
    rule,
  ]);
  assert.deepEqual(await rulesOf({ files: { "huelint.toml": "non-text = true" } }), [rule]);
});

test("what rests on an assumption stays a warning", async () => {
  const { warnings, errored } = await lint("p { color: #999999 }", { files: { "page.css": "" } });
  assert.deepEqual([warnings.map(({ severity }) => severity), Boolean(errored)], [["warning"], false]);
});

test("options are applied and validated", async () => {
  const gray = FAILING.replace("#777777", "#666666");
  const { warnings } = await lint(gray, { config: contrastOnly([true, { level: "aaa", severity: "warning" }]) });
  assert.deepEqual(
    warnings.map(({ severity }) => severity),
    ["warning"],
  );
  const { invalidOptionWarnings } = await lint(gray, { config: contrastOnly([true, { level: "b" }]) });
  assert.match(invalidOptionWarnings[0].text, /level/);
});

for (const comment of ["stylelint-disable-next-line huelint/contrast", "huelint-disable-next-line"]) {
  test(`/* ${comment} */ silences a finding and its fix, and no other`, async () => {
    const silenced = FAILING.replace("  color", `  /* ${comment} */\n  color`);
    const css = silenced + FAILING.replace("note", "other").replace("#777777", "#888888");
    assert.deepEqual(
      (await lint(css)).warnings.map((warning) => covered(css, warning)),
      ["#888888"],
    );
    const { text } = await lint(css, { fix: true });
    assert.ok(text.startsWith(silenced) && !text.includes("#888888"), text);
  });
}

test("autofix changes only the color, to one that passes", async () => {
  const css = "/* 🎨 */ .a { color : #999999 /* why */ !important; background: #fff }\n";
  const { text, warnings } = await lint(css, { fix: true });
  const [fixed] = text.match(/#[0-9a-f]{6}/);
  assert.ok(ratioOnWhite(fixed) >= 4.5);
  assert.deepEqual([text, warnings], [css.replace("#999999", fixed), []]);
});

test("autofix works beside another rule's fixes", async () => {
  const config = contrastOnly();
  config.rules["color-hex-length"] = "long";
  const { text } = await lint(".a { background: #fff; color: #999 }", { config, fix: true });
  assert.ok(ratioOnWhite(text.match(/^\.a { background: #ffffff; color: (#\w{6}) }$/)[1]) >= 4.5);
});

test("autofix leaves other files alone, and the finding stays", async () => {
  const tokens = ":root { --text: #777777 }";
  const css = ".a { color: var(--text); background: #fff }";
  const { text, warnings, at } = await lint(css, { fix: true, files: { "tokens.css": tokens } });
  assert.deepEqual([text, warnings.length, readFileSync(at("tokens.css"), "utf8")], [css, 1, tokens]);
});

test("editors get the fix as an edit", async () => {
  const { warnings, text } = await lint(FAILING, { computeEditInfo: true });
  const { range, text: replacement } = warnings[0].fix;
  assert.equal(text, FAILING);
  assert.ok(ratioOnWhite((text.slice(0, range[0]) + replacement + text.slice(range[1])).match(/#\w{6}/)[0]) >= 4.5);
});

test("unsaved text is judged in place of the file", async () => {
  const at = project({ "a.css": PASSING });
  const { results } = await stylelint.lint({
    code: FAILING,
    codeFilename: at("a.css"),
    config: contrastOnly(),
    configBasedir: at(),
  });
  assert.equal(results[0].warnings.length, 1);
});

test("a finding in an imported file is left to that file", async () => {
  assert.deepEqual((await lint('@import "b.css";', { files: { "b.css": FAILING } })).warnings, []);
});

test("a component's CSS block is judged and fixed", async () => {
  const vue = `<template><p style="top: 0" /></template>\n<style>\n${FAILING}</style>\n`;
  const options = { name: "App.vue", customSyntax: "postcss-html" };
  assert.deepEqual(
    (await lint(vue, options)).warnings.map((warning) => covered(vue, warning)),
    ["#777777"],
  );
  const { text } = await lint(vue, { ...options, fix: true });
  const [fixed] = text.match(/#\w{6}/);
  assert.ok(ratioOnWhite(fixed) >= 4.5);
  assert.equal(text, vue.replace("#777777", fixed));
});

const SOURCES = {
  "a.scss": ["postcss-scss", "// 🎨\n$text: #999999 !default;\n.a { .b { color: $text; background: #fff } }\n"],
  "a.less": ["postcss-less", "// 🎨\n@text: #999999;\n.a { .b { color: @text; background: #fff } }\n"],
  "A.vue": [
    "postcss-html",
    '<template><p /></template>\n<style lang="scss">\n// 🎨\n$text: #999999;\n.b { color: $text; background: #fff }\n</style>\n',
  ],
};

for (const [name, [customSyntax, source]] of Object.entries(SOURCES)) {
  test(`${name} is judged from source, and fixed at its variable`, async () => {
    const { warnings } = await lint(source, { name, customSyntax });
    assert.equal(warnings.length, 1);
    assert.match(warnings[0].text, /2\.84/);
    assert.match(covered(source, warnings[0]), /^[$@]text$|#999999/);
    const { text } = await lint(source, { name, customSyntax, fix: true });
    const [fixed] = text.match(/#\w{6}/);
    assert.ok(ratioOnWhite(fixed) >= 4.5);
    assert.equal(text, source.replace("#999999", fixed));
  });
}

test("a partial is judged through its entry", async () => {
  const files = { "main.scss": '$text: #777777;\n@import "note";' };
  const options = { name: "_note.scss", customSyntax: "postcss-scss", files };
  const { warnings } = await lint(".note { color: $text; background: #fff }", options);
  assert.deepEqual(
    warnings.map(({ rule }) => rule),
    ["huelint/contrast"],
  );
});

test("a warning is fixed only with unsafeFixes", async () => {
  const css = "p { color: #999999 }";
  assert.equal((await lint(css, { fix: true })).text, css);
  const { text } = await lint(css, { fix: true, config: contrastOnly([true, { unsafeFixes: true }]) });
  assert.ok(ratioOnWhite(text.match(/#\w{6}/)[0]) >= 4.5);
});

test("edits that belong together are made together, as on the command line", async () => {
  const css =
    ":root {\n  --text: #999999;\n  --text-rgb: 153, 153, 153;\n}\n.a { color: var(--text); background: #fff }\n";
  const { text, at } = await lint(css, { fix: true });
  assert.doesNotMatch(text, /#999999|153/);
  writeFileSync(at("a.css"), css);
  run("huelint", ["check", "--fix"], { cwd: at() });
  assert.equal(text, readFileSync(at("a.css"), "utf8"));

  const { range, text: replacement } = (await lint(css, { computeEditInfo: true })).warnings[0].fix;
  assert.equal(css.slice(0, range[0]) + replacement + css.slice(range[1]), text);
});

test("the command fails, fixes, then passes", () => {
  const cwd = project({ "a.css": FAILING, ".stylelintrc.json": '{ "extends": ["huelint/stylelint-config"] }' })();
  const failed = run("stylelint", ["a.css"], { cwd });
  assert.equal(failed.status, 2);
  assert.match(failed.stderr, /2:10/);
  assert.equal(run("stylelint", ["a.css", "--fix"], { cwd }).status, 0);
  assert.equal(run("huelint", ["check"], { cwd }).status, 0);
});

test("a changed token is noticed, except with --cache, as the manual warns", () => {
  const at = project({
    "tokens.css": ":root { --text: #111111 }",
    "a.css": ".a { color: var(--text); background: #fff }",
    ".stylelintrc.json": '{ "extends": ["huelint/stylelint-config"] }',
  });
  const status = (...flags) => run("stylelint", ["*.css", ...flags], { cwd: at() }).status;
  assert.equal(status("--cache"), 0);
  writeFileSync(at("tokens.css"), ":root { --text: #999999 }");
  assert.deepEqual([status("--cache"), status()], [0, 2]);
});

test("200 stylesheets do not re-read the project", async () => {
  const { at, paths } = largeProject(200);
  const before = await stats();
  const { results } = await stylelint.lint({
    files: paths,
    config: { extends: ["huelint/stylelint-config"] },
    configBasedir: at(),
  });
  assert.equal(results.filter(({ warnings }) => warnings.length === 1).length, 200);
  const reads = (await stats()).filesRead - before.filesRead;
  assert.ok(reads > 0 && reads <= 2 * paths.length, `${reads} reads`);
});
