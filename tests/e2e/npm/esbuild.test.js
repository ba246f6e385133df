import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import * as esbuild from "esbuild";
import huelint from "huelint/esbuild";
import { eventually, FAILING, MIX, MIXED, positionOf, project } from "./support.js";

function settings(at, options, more) {
  const shared = { entryPoints: ["a.css"], bundle: true, outdir: "dist", write: false, logLevel: "silent" };
  return { ...shared, absWorkingDir: at(), plugins: [huelint(options)], ...more };
}

async function bundle(files, options, more) {
  const { outputFiles, warnings } = await esbuild.build(settings(project(files), options, more));
  const output = (extension) => outputFiles.find(({ path }) => path.endsWith(extension))?.text;
  return { css: output(".css"), js: output(".js"), map: output(".css.map"), warnings };
}

async function errorsOf(files, options) {
  const { errors } = await bundle(files, options).then(assert.fail, (failure) => failure);
  return errors;
}

test("evaluates the entry, its imports and packages, and leaves URLs to esbuild", async () => {
  const files = {
    "a.css": '@import "./parts/b.css";\n@import "kit/kit.css";\n:root { --brand: #204060 }',
    "parts/b.css": "b { fill: mix(in srgb, var(--brand), #6080a0); mask: url(dot.txt) }",
    "parts/dot.txt": "dot",
    "node_modules/kit/kit.css": `i { stroke: ${MIX} }\n${FAILING}`,
  };
  const { css, warnings } = await bundle(files, {}, { loader: { ".txt": "dataurl" } });
  assert.match(css, new RegExp(`fill: ${MIXED};\\s+mask: url\\("?data:[^]*stroke: ${MIXED}`));
  assert.deepEqual(warnings, []);
});

test("CSS modules stay modules, and CSS that is loaded as text stays as written", async () => {
  const files = {
    "a.js": 'import styles from "./b.module.css"; import text from "./c.raw.css"; console.log(styles, text);',
    "b.module.css": `.card { fill: ${MIX} }`,
    "c.raw.css": `a { fill: ${MIX} }`,
  };
  const { css, js } = await bundle(files, {}, { entryPoints: ["a.js"], loader: { ".raw.css": "text" } });
  assert.match(css, new RegExp(`\\.b_card \\{\\s+fill: ${MIXED}`));
  assert.ok(js.includes(MIX));
});

test("a contrast error fails the build once, on the exact bytes in the imported file", async () => {
  const line = ".é { color: #777777; background: #ffffff }";
  const [error, ...others] = await errorsOf({ "a.css": '@import "./b.css";', "b.css": `\n${line}\n` });
  assert.deepEqual(others, []);
  assert.match(error.text, /4\.47.*\(contrast\)/);
  const { file, line: number, column, length, lineText } = error.location;
  assert.deepEqual([file, number, lineText], ["b.css", 2, line]);
  assert.equal(Buffer.from(line).toString("utf8", column, column + length), "#777777");
});

test("failOnError and check turn errors into warnings, or off, but a broken color always fails", async () => {
  const { warnings } = await bundle({ "a.css": FAILING }, { failOnError: false });
  assert.match(warnings[0].text, /4\.47/);
  assert.deepEqual((await bundle({ "a.css": FAILING }, { check: false })).warnings, []);
  const [error] = await errorsOf({ "a.css": "a {\n  color: mix(red, nope);\n}" }, { check: false, failOnError: false });
  assert.equal(error.location.line, 2);
  assert.throws(() => huelint({ levl: "aa" }), /unknown option 'levl'/);
});

test("disable comments hold, and an import that only esbuild resolves is no finding", async () => {
  const files = { "a.css": `@import "kit";\n${FAILING.replace(";", "; /* huelint-disable-line */")}`, "b.css": "" };
  assert.deepEqual((await bundle(files, {}, { alias: { kit: "./b.css" } })).warnings, []);
});

test("the source map leads to what was written", async () => {
  const source = "a {\n  fill: mix(\n    in srgb, #204060, #6080a0\n  ); top: 1px;\n}\n";
  const { css, map } = await bundle({ "a.css": source }, {}, { sourcemap: true });
  const found = originalPositionFor(new TraceMap(map), positionOf(css, "top"));
  assert.deepEqual(found, { source: "../a.css", name: null, ...positionOf(source, "top") });
});

test("watching follows a token file that is not imported, and a new file", async (t) => {
  const at = project({
    "a.css": "a { fill: mix(in srgb, var(--brand), #6080a0) }",
    "theme/tokens.css": ":root { --brand: #204060 }",
  });
  const context = await esbuild.context(settings(at, {}, { write: true }));
  t.after(() => context.dispose());
  await context.watch();
  const built = () => readFileSync(at("dist/a.css"), "utf8");

  await eventually(() => assert.match(built(), new RegExp(MIXED)));
  writeFileSync(at("theme/tokens.css"), ":root { --brand: #000000 }");
  await eventually(() => assert.match(built(), /#304050/));
  writeFileSync(at("theme/dark.css"), ".dark { --brand: #ffffff }");
  await eventually(() => assert.match(built(), /color-mix\(in srgb, var\(--brand\)/));
});
