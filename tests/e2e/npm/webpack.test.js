import assert from "node:assert/strict";
import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import huelint from "huelint/postcss";
import MiniCssExtractPlugin from "mini-css-extract-plugin";
import webpack from "webpack";
import { eventually, MIX, MIXED, project } from "./support.js";

function compilerFor(at, entry, { options, sass, ...more } = {}) {
  const postcss = {
    loader: "postcss-loader",
    options: { postcssOptions: { config: false, plugins: [huelint(options)] } },
  };
  const use = [MiniCssExtractPlugin.loader, "css-loader", postcss];
  const rules = [
    { test: /\.css$/, use },
    { test: /\.scss$/, use: [...use, { loader: "sass-loader", options: sass }] },
  ];
  return webpack({
    mode: "production",
    context: at(),
    entry: `./${entry}`,
    output: { path: at("dist") },
    optimization: { minimize: false },
    module: { rules },
    plugins: [new MiniCssExtractPlugin()],
    ...more,
  });
}

async function compile(at, entry, settings) {
  const compiler = compilerFor(at, entry, settings);
  const stats = await promisify(compiler.run).call(compiler);
  await promisify(compiler.close).call(compiler);
  const { warnings, errors } = stats.compilation;
  return {
    warnings: warnings.map(({ message }) => message),
    errors: errors.map(({ message }) => message),
    isCached: stats.toJson({ all: false, modules: true, cachedModules: true }).modules.every(({ built }) => !built),
  };
}

/** webpack does not trust what it has seen of files that were changed a moment ago. */
function backdate(at) {
  const past = new Date(Date.now() - 60_000);
  for (const name of ["", ...readdirSync(at(), { recursive: true })]) utimesSync(at(name), past, past);
}

const outputOf = (at) => readFileSync(at("dist/main.css"), "utf8");
const FOLDED = "a { fill: mix(in srgb, var(--brand), #6080a0) }";
const TOKENS = ":root { --brand: #204060 }";

for (const added of ["src/dark.css", "other/deep/dark.css", "other/unrelated.css"]) {
  test(`the file cache holds, until ${added} gives a token a second value`, async () => {
    const at = project({
      "src/a.css": FOLDED,
      "src/tokens.css": TOKENS,
      "other/unrelated.css": "",
      "other/deep/x": "",
    });
    backdate(at);
    const settings = { cache: { type: "filesystem", cacheDirectory: at(".cache") } };
    await compile(at, "src/a.css", settings);
    assert.ok((await compile(at, "src/a.css", settings)).isCached);
    assert.match(outputOf(at), new RegExp(MIXED));

    writeFileSync(at(added), ".dark { --brand: #ffffff }");
    await compile(at, "src/a.css", settings);
    assert.match(outputOf(at), /color-mix\(in srgb, var\(--brand\)/);
  });
}

test("in a flat project, watching sees a new file, and the output does not keep it building", async (t) => {
  const at = project({ "a.css": FOLDED, "tokens.css": TOKENS });
  backdate(at);
  let builds = 0;
  const watching = compilerFor(at, "a.css", { mode: "development" }).watch({}, () => builds++);
  t.after(() => promisify(watching.close).call(watching));

  await eventually(() => assert.match(outputOf(at), new RegExp(MIXED)));
  writeFileSync(at("dark.css"), ".dark { --brand: #ffffff }");
  await eventually(async () => {
    const before = builds;
    await sleep(1000);
    assert.equal(builds, before);
  });
  assert.match(outputOf(at), /color-mix/);
});

const SASS = {
  "src/a.scss": `@use "parts";\ni { fill: ${MIX.replace("mix", "Mix")}; }\n.own {\n  color: #888888;\n  background: #fff;\n}\n`,
  "src/_parts.scss":
    "// Notes\n.note {\n  color: #777777;\n  background: #fff;\n}\n" +
    ".hint {\n  // huelint-disable-next-line\n  color: #999999;\n  background: #fff;\n}\n",
};

for (const devtool of [false, "source-map"]) {
  test(`after sass-loader, findings have their places and comments hold, with devtool ${devtool}`, async () => {
    const at = project(SASS);
    const { warnings, errors } = await compile(at, "src/a.scss", { devtool });
    assert.deepEqual(errors, []);
    assert.equal(warnings.length, 2, warnings.join("\n"));
    assert.match(warnings.join("\n"), /\(3:10\) .*_parts\.scss:3:10: .*4\.47[^]*color: #777777;/);
    assert.match(warnings.join("\n"), /\(4:10\) .*a\.scss:4:10: .*3\.54/);
    assert.match(outputOf(at), new RegExp(MIXED));
  });
}

test("after sass-loader, failOnError and a broken color fail the build at the source", async () => {
  const failing = await compile(project(SASS), "src/a.scss", { options: { failOnError: true } });
  assert.match(failing.errors[0], /_parts\.scss/);
  assert.match(failing.errors[0], /4\.47/);
  assert.doesNotMatch(failing.errors[0], /#999999 on/);

  const broken = await compile(
    project({ "a.scss": "a { top: 0; }\n\nb {\n  color: blend(red, nope);\n}\n" }),
    "a.scss",
  );
  assert.match(broken.errors[0], /\(4:\d+\).*nope/);
});

test("where the loader sets a variable, its value is judged, and not the file's default", async () => {
  const source = "$ink: DEFAULT !default;\n.note { color: $ink; background: #fff; }";
  const warningsOf = async (byDefault, given) => {
    const at = project({ "a.scss": source.replace("DEFAULT", byDefault) });
    return (await compile(at, "a.scss", { sass: { additionalData: `$ink: ${given};` } })).warnings;
  };
  assert.match((await warningsOf("#000000", "#777777"))[0], /4\.47/);
  assert.deepEqual(await warningsOf("#777777", "#000000"), []);
});
