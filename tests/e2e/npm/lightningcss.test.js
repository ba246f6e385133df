import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { resolver, visitor } from "huelint/lightningcss";
import { bundle, bundleAsync, composeVisitors, transform } from "lightningcss";
import { FAILING, MIX, MIXED, positionOf, project } from "./support.js";

// One import only: Lightning CSS reads several at once, and its source map may then mix up their names.
const IMPORTING = {
  "a.css": '@import "./b.css" layer(parts);\n:root { --brand: #204060 }',
  "b.css": "b {\n  fill: mix(\n    in srgb, var(--brand), #6080a0\n  );\n}\ni { top: 1px }\n",
};
const BUNDLED = `@layer parts{b{fill:${MIXED}}i{top:1px}}:root{--brand:#204060}`;

function transformed(css, options) {
  const filename = project({ "a.css": css })("a.css");
  return transform({ filename, code: Buffer.from(css), minify: true, ...options }).code.toString();
}

/** Lightning CSS must write the same for `css` with the visitor, as for `expected` without it. */
function assertEvaluates(css, expected, options) {
  assert.equal(
    transformed(css, { visitor: visitor(), ...options }),
    transformed(expected, { ...options, visitor: {} }),
  );
}

function bundled(files, options) {
  return bundleAsync({ filename: project(files)("a.css"), minify: true, ...options });
}

test("the visitor finds colors wherever Lightning CSS keeps them", () => {
  const css = `a { color: COLOR !important; --x: 0 COLOR 50%; -webkit-box-shadow: 0 0 COLOR; -x-new: COLOR; content: "${MIX} 1.0%";
      background: linear-gradient(COLOR 10%, var(--y, COLOR)); b & { fill: COLOR } @media print { stroke: COLOR } }
    @layer base { @supports (top: 0) { i { border: 1px solid COLOR } } }
    @keyframes fade { 50% { color: COLOR } }
    @property --z { syntax: "*"; inherits: true; initial-value: COLOR }
    @font-palette-values --p { override-colors: 0 COLOR }
    @unknown { color: COLOR }`;
  const options = { minify: false };
  assertEvaluates(css.replaceAll("COLOR", MIX), css.replaceAll("COLOR", MIXED), options);
});

test("the visitor's colors are lowered and minified, and the author's fallbacks stay", () => {
  const css = "a { color: red; color: COLOR; border-color: WHITE }";
  assertEvaluates(
    css.replace("COLOR", "lab(50, -90, 60)").replace("WHITE", "hsv(0 0% 100%)"),
    css.replace("COLOR", "lab(50 -90 60)").replace("WHITE", "white"),
    { targets: { chrome: 90 << 16 } },
  );
});

test("the visitor changes nothing else in real frameworks", () => {
  for (const name of ["bootstrap/dist/css/bootstrap.css", "daisyui/components/button.css"]) {
    const css = readFileSync(join(import.meta.dirname, "node_modules", name), "utf8");
    const targets = { chrome: 90 << 16 };
    assertEvaluates(`${css}\n.own { fill: ${MIX} }`, `${css}\n.own { fill: ${MIXED} }`, { targets });
  }
});

test("the visitor takes large numbers, CSS modules and custom at-rules", () => {
  const large = `a { border-radius: calc(infinity * 1px); fill: COLOR; z-index: 2147483647; order: 99999; --z: 99999 }
    b { border-radius: 99999px; flex: 99999 1 0; inset: -99999px; grid-row: span 99999; transition: top 99999s }
    ${" ".repeat(70_000)}i { flex-grow: 99999 }`;
  assertEvaluates(large.replace("COLOR", MIX), large.replace("COLOR", MIXED));

  const filename = project({})("a.module.css");
  const options = {
    filename,
    cssModules: true,
    customAtRules: { mixin: { prelude: "<custom-ident>", body: "style-block" } },
  };
  const css = ".a { top: 0 } .b { composes: a; fill: COLOR } :global(.c) { fill: COLOR } @mixin d { fill: COLOR }";
  assertEvaluates(css.replaceAll("COLOR", MIX), css.replaceAll("COLOR", MIXED), options);
});

test("the visitor composes with others, in either order, and evaluates what they write", () => {
  const others = {
    Function: { token: () => ({ raw: "#204060" }), halfway: () => ({ raw: MIX }) },
    Length: ({ unit, value }) => (unit === "px" && value > 0 ? { unit: "rem", value: value / 16 } : undefined),
  };
  const css = `a { top: 32px; fill: blend(token(brand), red); box-shadow: 0 16px ${MIX}; stroke: halfway() }`;
  const expected = `a { top: 2rem; fill: #204060; box-shadow: 0 1rem ${MIXED}; stroke: ${MIXED} }`;
  for (const visitors of [
    [others, visitor()],
    [visitor(), others],
  ]) {
    assert.equal(transformed(css, { visitor: composeVisitors(visitors) }), transformed(expected));
  }
});

test("the visitor works in bundle() and bundleAsync(), and keeps each rule's place", async () => {
  for (const bundler of [bundle, bundleAsync]) {
    const filename = project(IMPORTING)("a.css");
    const { code, map } = await bundler({ filename, minify: true, sourceMap: true, visitor: visitor() });
    assert.equal(code.toString(), BUNDLED);
    const { source, line } = originalPositionFor(new TraceMap(map.toString()), positionOf(BUNDLED, "i{"));
    assert.deepEqual([source.split("/").at(-1), line], ["b.css", 6]);
  }
});

test("the visitor takes tokens from the project, and names their file as a dependency", () => {
  const at = project(IMPORTING);
  const result = transform({ filename: at("b.css"), code: readFileSync(at("b.css")), visitor: visitor() });
  assert.match(result.code.toString(), new RegExp(MIXED));
  assert.ok(result.dependencies.some(({ type, filePath }) => type === "file" && filePath === at("a.css")));
});

test("the visitor names the rule of a broken color", async () => {
  const files = { ...IMPORTING, "b.css": "i { top: 0 }\n@media print {\n  b { color: mix(red, nope) }\n}" };
  await assert.rejects(bundled(files, { visitor: visitor() }), /b\.css:3:3: .*nope/);
  assert.throws(() => visitor({ to: "hex" }), /unknown option 'to'/);
});

test("running twice changes nothing more", async () => {
  const twice = { resolver: resolver(), visitor: composeVisitors([visitor(), visitor()]) };
  assert.equal((await bundled(IMPORTING, twice)).code.toString(), BUNDLED);
  assert.equal((await bundled(IMPORTING, twice)).code.toString(), BUNDLED);
  assert.equal(transformed(BUNDLED, { visitor: visitor() }), BUNDLED);
});

test("the resolver evaluates each file, and the source map leads to what was written", async () => {
  const { code, map } = await bundled(IMPORTING, { resolver: resolver(), sourceMap: true });
  assert.equal(code.toString(), BUNDLED);
  const { source, line } = originalPositionFor(new TraceMap(map.toString()), positionOf(BUNDLED, "i{"));
  assert.deepEqual([source.split("/").at(-1), line], ["b.css", 6]);
});

test("the resolver fails on a contrast error, or hands it over once", async () => {
  const files = { "a.css": '@import "./b.css";', "b.css": FAILING };
  await assert.rejects(bundled(files, { resolver: resolver() }), /b\.css:2:10: .*4\.47/);

  const ratios = [];
  await bundled(files, { resolver: resolver({ failOnError: false, onWarning: ({ ratio }) => ratios.push(ratio) }) });
  assert.deepEqual(ratios, [4.47]);
});

test("the resolver takes another reader, and sits beside another resolve()", async () => {
  const texts = { "a.css": '@import "virtual";', "virtual.css": `a { fill: ${MIX} }` };
  const at = project({});
  const { code } = await bundleAsync({
    filename: at("a.css"),
    minify: true,
    resolver: { ...resolver({ read: (file) => texts[file.split("/").at(-1)] }), resolve: (name) => at(`${name}.css`) },
  });
  assert.equal(code.toString(), `a{fill:${MIXED}}`);
});
