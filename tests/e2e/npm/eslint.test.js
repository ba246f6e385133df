import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import typescriptParser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import huelint from "huelint/eslint";
import vueParser from "vue-eslint-parser";
import { covered, FAILING, project, ratioOnWhite, run, TAILWIND } from "./support.js";

const languages = [
  { files: ["**/*.jsx"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  { files: ["**/*.tsx"], languageOptions: { parser: typescriptParser } },
  { files: ["**/*.vue"], languageOptions: { parser: vueParser } },
];

async function lint(code, { name = "Note.jsx", files = {}, settings = {}, fix = false } = {}) {
  const at = project({ ...files, [name]: "" });
  const overrideConfig = [...languages, huelint.configs.recommended, { settings: { huelint: settings } }];
  const eslint = new ESLint({ cwd: at(), overrideConfigFile: true, overrideConfig, fix });
  const [result] = await eslint.lintText(code, { filePath: at(name) });
  return { ...result, output: result.output ?? code, at };
}

const note = (color, name = "Note") =>
  `export const ${name} = () => <p title="🎨" style={{ color: "${color}", background: "#ffffff" }}>Text</p>;\n`;
const kinds = (messages) => messages.map(({ ruleId, severity }) => [ruleId, severity]);
const applied = (code, { range, text }) => code.slice(0, range[0]) + text + code.slice(range[1]);
const firstColor = (code) => code.match(/#[0-9a-f]{6}/)[0];

for (const name of ["Note.jsx", "Note.tsx"]) {
  test(`reports a failing pair in the unsaved text of ${name}, at its color`, async () => {
    const code = note("#777777");
    const { messages } = await lint(code, { name });
    assert.deepEqual(kinds(messages), [["huelint/contrast", 2]]);
    assert.match(messages[0].message, /4\.47/);
    assert.match(covered(code, messages[0]), /^"?#777777"?$/);
    assert.deepEqual((await lint(note("#333333"), { name })).messages, []);
  });
}

test("a script without markup has no findings", async () => {
  assert.deepEqual((await lint("export const sum = (a, b) => a + b;\n", { name: "sum.js" })).messages, []);
});

test("autofix mends an error, also after a byte order mark", async () => {
  const code = `\ufeff${note("#999999")}`;
  const { output, messages } = await lint(code, { fix: true });
  assert.ok(ratioOnWhite(firstColor(output)) >= 4.5);
  assert.deepEqual([output, messages], [code.replace("#999999", firstColor(output)), []]);
});

test("what rests on an assumption is a warning, with a suggestion and no autofix", async () => {
  const code = 'export const Note = () => <p style={{ color: "#999999" }}>Text</p>;\n';
  const { messages, output } = await lint(code, { fix: true, files: { "a.css": "body { background: #fff }" } });
  assert.deepEqual([kinds(messages), output], [[["huelint/assumed-contrast", 1]], code]);
  assert.ok(ratioOnWhite(firstColor(applied(code, messages[0].suggestions[0].fix))) >= 4.5);
});

for (const rules of ["", " huelint/contrast", " no-console, huelint/contrast -- the brand's gray"]) {
  test(`// eslint-disable-next-line${rules} keeps its color`, async () => {
    const kept = `// eslint-disable-next-line${rules}\n${note("#777777")}`;
    const { output, messages } = await lint(kept + note("#999999", "Other"), { fix: true });
    assert.match(output, /eslint-disable-next-line.*\n.*#777777/);
    assert.ok(messages.some(({ line, suggestions }) => line === 3 && suggestions.length > 0));
  });
}

test("another rule's comment does not hold up the fix", async () => {
  const code = `// eslint-disable-next-line no-console\n${note("#999999")}`;
  assert.ok(ratioOnWhite(firstColor((await lint(code, { fix: true })).output)) >= 4.5);
});

test("a color from a stylesheet is reported at each element, and is not edited", async () => {
  const code = `import "./a.css";\nexport const Note = () => <div title="🎨"><p className="note">A</p>\n<b className="note">B</b></div>;\n`;
  const { messages, output } = await lint(code, { files: { "a.css": FAILING }, fix: true });
  assert.deepEqual([messages.map((message) => covered(code, message)), output], [["<p", "<b"], code]);
  assert.match(messages[0].message, /^a\.css:2:10: .*4\.47/);
});

test("a Tailwind class is judged by the project's Tailwind, unless project tools are off", async () => {
  const code = 'import "./app.css";\nexport const Note = () => <p className="bg-white text-faint">Text</p>;\n';
  const files = { "app.css": TAILWIND };
  const { messages } = await lint(code, { files });
  assert.deepEqual(
    messages.map((message) => covered(code, message)),
    ["text-faint"],
  );
  assert.match(messages[0].message, /4\.47/);
  const without = await lint(code, { files, settings: { projectTools: false } });
  assert.equal(without.errorCount, 0);
});

test("a Vue file is judged and fixed whole, and a broken color has its own rule", async () => {
  const code = `<template><p class="note">Text</p></template>\n<style>\n${FAILING}b { fill: rgb(1 2) }\n</style>\n`;
  const { messages } = await lint(code, { name: "Note.vue" });
  assert.deepEqual(kinds(messages), [
    ["huelint/contrast", 2],
    ["huelint/invalid", 2],
  ]);
  assert.equal(covered(code, messages[0]), "#777777");
  assert.ok(ratioOnWhite(firstColor((await lint(code, { name: "Note.vue", fix: true })).output)) >= 4.5);
});

test("settings apply, and wrong ones are named", async () => {
  assert.match((await lint(note("#666666"), { settings: { level: "aaa" } })).messages[0].message, /5\.74/);
  await assert.rejects(lint(note("#666666"), { settings: { levl: "aaa" } }), /unknown option 'levl'/);
  await assert.rejects(lint(note("#666666"), { files: { "huelint.toml": "level = 7" } }), /huelint\.toml/);
});

test("nonText adds the boundaries of fields", async () => {
  const code = `export const Form = () => (
    <form style={{ background: "#fff" }}><input style={{ background: "#fff", border: "1px solid #cccccc" }} /></form>
  );`;
  assert.deepEqual((await lint(code)).messages, []);
  const { messages } = await lint(code, { settings: { nonText: true } });
  assert.deepEqual(kinds(messages), [["huelint/contrast", 2]]);
  assert.match(messages[0].message, /1\.60/);
});

const CONFIG = `import huelint from "huelint/eslint";
  export default [${JSON.stringify(languages[0])}, huelint.configs.recommended];`;

test("the command fails, fixes, passes, and exits each time", () => {
  const at = project({ "Note.jsx": note("#777777"), "eslint.config.js": CONFIG });
  const failed = run("eslint", [], { cwd: at() });
  assert.equal(failed.status, 1, failed.stderr);
  assert.match(failed.stdout, /4\.47.*huelint\/contrast/);
  assert.equal(run("eslint", ["--fix"], { cwd: at() }).status, 0);
  assert.ok(ratioOnWhite(firstColor(readFileSync(at("Note.jsx"), "utf8"))) >= 4.5);
  assert.equal(run("huelint", ["check"], { cwd: at() }).status, 0);
});

test("a missing binary is an error, not a hang", () => {
  const at = project({ "Note.jsx": note("#777777"), "eslint.config.js": CONFIG });
  const { status, stderr } = run("eslint", [], { cwd: at(), env: { ...process.env, HUELINT_BINARY: at("absent") } });
  assert.equal(status, 2);
  assert.match(stderr, /cannot run .*absent/);
});
