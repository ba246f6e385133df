import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import vue from "@vitejs/plugin-vue";
import { stats } from "huelint";
import huelint from "huelint/vite";
import { compileString } from "sass";
import { build } from "vite";
import { eventually, FAILING, largeProject, MIX, MIXED, PASSING, run } from "./support.js";
import { app, viteConfig } from "./vite-support.js";

async function viteBuild(at, options, { plugins = [], ...rest } = {}) {
  const { config, warnings } = viteConfig(at, {
    plugins: [...plugins, huelint(options)],
    build: { write: false, minify: false },
    ...rest,
  });
  const { output } = await build(config);
  const text = (extension) =>
    output
      .filter(({ fileName }) => fileName.endsWith(extension))
      .map((file) => file.source ?? file.code)
      .join("");
  return { css: text(".css"), js: text(".js"), html: text(".html"), warnings };
}

test("evaluates colors in imported files, through aliases and packages", async () => {
  const at = app(["a.css"], {
    "a.css": `@import "./b.css";\n@import "@/c.css";\n@import "kit/kit.css";\n.a { fill: ${MIX} }`,
    "b.css": `.b { fill: ${MIX} }`,
    "lib/c.css": `.c { fill: ${MIX} }`,
    "node_modules/kit/kit.css": `.kit { fill: ${MIX} }\n${FAILING}`,
    "node_modules/kit/package.json": "{}",
  });
  const { css, warnings } = await viteBuild(at, {}, { resolve: { alias: { "@": at("lib") } } });
  for (const name of ["a", "b", "c", "kit"]) assert.ok(css.includes(`.${name} { fill: ${MIXED} }`), css);
  assert.deepEqual(warnings, []);
});

test("Sass's mix() is left to Sass, and what Sass passes through is evaluated", async () => {
  const sassOnly = ".a { fill: mix(#ff0000, #0000ff, 20%) }";
  const at = app(["a.scss"], {
    "a.scss": `$hue: 195;\n${sassOnly}\n.b { fill: hsv($hue, 100%, 100%); stroke: M${MIX.slice(1)} }`,
  });
  const silenceDeprecations = ["global-builtin"];
  const { css } = await viteBuild(at, {}, { css: { preprocessorOptions: { scss: { silenceDeprecations } } } });
  assert.ok(css.includes(compileString(sassOnly, { silenceDeprecations }).css), css);
  assert.match(css, new RegExp(`fill: #00bfff;\\s+stroke: ${MIXED}`));
});

test("Less's mix() is left to Less", async () => {
  const at = app(["a.less"], { "a.less": ".a { fill: mix(#204060, #6080a0, 50%); stroke: cmyk(100, 25, 0, 0) }" });
  assert.match((await viteBuild(at)).css, new RegExp(`fill: ${MIXED};\\s+stroke: #00bfff`));
});

test("works with the lightningcss transformer", async () => {
  const at = app(["a.css", "s.scss"], {
    "a.css": '@import "./b.css";',
    "b.css": `.b { fill: ${MIX} }`,
    "s.scss": `\n\n\n${FAILING}`,
  });
  const { css, warnings } = await viteBuild(at, { failOnError: false }, { css: { transformer: "lightningcss" } });
  assert.ok(css.includes(`fill: ${MIXED}`), css);
  assert.match(warnings.join(), /s\.scss(:5:\d+: .*4\.47|: .*4\.47.*in the compiled CSS)/);
});

test("covers modules, ?inline, ?url, components and the page, but not ?raw", async () => {
  const rule = (name) => `.${name} { fill: ${MIX} }`;
  const at = app([], {
    "index.html": `<style>${rule("page")}</style><p>${MIX}</p><script type="module" src="/main.js"></script>`,
    "main.js": `import a from "./a.module.css"; import b from "./b.css?inline"; import c from "./c.css?raw";
      import d from "./d.css?url"; import App from "./App.vue"; console.log(a, b, c, d, App);`,
    "a.module.css": rule("module"),
    "b.css": rule("inline"),
    "c.css": rule("raw"),
    "d.css": rule("url"),
    "App.vue": `<template><p class="vue" /></template><style scoped>${rule("vue")}</style>`,
  });
  const { css, js, html } = await viteBuild(at, {}, { plugins: [vue()] });
  for (const name of ["module", "url", "vue"]) assert.match(css, new RegExp(`${name}\\S* { fill: ${MIXED}`));
  assert.ok(js.includes(`.inline { fill: ${MIXED} }`) && js.includes(rule("raw")));
  assert.ok(html.includes(`.page { fill: ${MIXED} }`) && html.includes(`<p>${MIX}</p>`), html);
});

test("the project's PostCSS settings still apply", async () => {
  const at = app(["a.css"], {
    "a.css": `.a { fill: ${MIX} }`,
    "postcss.config.js":
      'export default { plugins: [{ postcssPlugin: "rename", Once: (root) => { root.first.selector = ".b"; } }] };',
  });
  assert.equal((await viteBuild(at)).css.trim(), `.b { fill: ${MIXED} }`);
});

test("a PostCSS plugin's syntax is no broken color", async () => {
  const at = app(["a.css"], {
    "a.css": `.a { fill: ${MIX.replace("#204060", "brand(dark)")}; stroke: rgb(brand-rgb) }`,
  });
  const Declaration = (node) =>
    void (node.value = node.value.replace("brand(dark)", "#204060").replace("brand-rgb", "1 2 3"));
  const { css } = await viteBuild(at, {}, { css: { postcss: { plugins: [{ postcssPlugin: "brand", Declaration }] } } });
  assert.equal(css.trim(), `.a { fill: ${MIXED}; stroke: rgb(1 2 3) }`);
});

test("failing pairs fail the build, each once and at the place where it was written", async () => {
  const at = app(["a.css", "b.css", "s.scss", "App.vue"], {
    "a.css": '@import "./b.css";\n@import "@/c.css";',
    "b.css": FAILING,
    "lib/c.css": `\n${FAILING}`,
    "s.scss": '@use "part";',
    "_part.scss": "// Sass drops this.\n.card {\n  .note {\n    color: #777777;\n    background: #fff;\n  }\n}\n",
    "App.vue": `<template><p /></template>\n<style>\n${FAILING}</style>\n<style lang="scss" scoped>\n.x { color: #888888; background: #fff }\n</style>`,
  });
  await assert.rejects(
    viteBuild(at, {}, { plugins: [vue()], resolve: { alias: { "@": at("lib") } } }),
    ({ message }) => {
      const places = [...message.matchAll(/([\w./]+:\d+:\d+): .*\(contrast\)/g)].map(([, place]) => place);
      assert.deepEqual(places.sort(), [
        "App.vue:4:10",
        "App.vue:9:13",
        "_part.scss:4:12",
        "b.css:2:10",
        "lib/c.css:3:10",
      ]);
      return true;
    },
  );
});

test("a broken color fails the build at its place in the imported file", async () => {
  const at = app(["a.css"], { "a.css": '@import "./b.css";', "b.css": "\n\n.b { fill: mix(red, nope) }" });
  await assert.rejects(viteBuild(at, { check: false }), /b\.css:3:\d+: .*\(invalid-color\)/);
});

test("a broken color in a scoped block is placed in its component", async () => {
  const at = app(["App.vue"], {
    "App.vue": "<template><p /></template>\n<style scoped>\n.b { fill: mix(red, nope) }\n</style>",
  });
  await assert.rejects(viteBuild(at, { check: false }, { plugins: [vue()] }), /App\.vue:3:21: .*\(invalid-color\)/);
});

test("a stylesheet that another plugin generates is evaluated and checked", async () => {
  const id = "\0generated.css";
  const generator = {
    name: "generator",
    resolveId: (source) => (source === "./generated.css" ? id : null),
    load: (loaded) => (loaded === id ? `${FAILING}.a { fill: ${MIX} }` : null),
  };
  const { css, warnings } = await viteBuild(app(["generated.css"]), { failOnError: false }, { plugins: [generator] });
  assert.ok(css.includes(MIXED));
  assert.match(warnings.join(), /generated\.css: .*4\.47.*in the compiled CSS/);
});

test("options turn errors into warnings, raise the level or skip the check", async () => {
  const at = app(["a.css"], { "a.css": FAILING.replace("#777777", "#666666") });
  assert.deepEqual((await viteBuild(at)).warnings, []);
  assert.match((await viteBuild(at, { level: "aaa", failOnError: false })).warnings.join(), /a\.css:2:10: .*5\.74/);
  assert.deepEqual((await viteBuild(at, { level: "aaa", check: false })).warnings, []);
  assert.throws(() => huelint({ overlay: "no" }), /'overlay' must be of type boolean/);
});

test("excludes and the baseline hold as on the command line", async () => {
  const at = app(["a.css"], {
    "a.css": '@import "./vendor/v.css";\n@import "./old.css";',
    "vendor/v.css": FAILING.replace("note", "vendor"),
    "old.css": FAILING,
    "huelint.toml": 'exclude = ["vendor"]\nbaseline = "baseline.json"',
  });
  assert.equal(run("huelint", ["check", "--update-baseline"], { cwd: at() }).status, 0);
  assert.deepEqual((await viteBuild(at)).warnings, []);
});

test("--watch keeps the findings of modules that it does not transform again", async (t) => {
  const at = app(["a.css", "b.css"], { "a.css": FAILING, "b.css": ".b { top: 0 }" });
  const { config, warnings } = viteConfig(at, { plugins: [huelint({ failOnError: false })], build: { watch: {} } });
  const watcher = await build(config);
  t.after(() => watcher.close());
  await eventually(() => assert.equal(warnings.length, 1));
  await eventually(() => {
    if (warnings.length === 1) writeFileSync(at("b.css"), ".b { top: 1px }");
    assert.match(warnings[1], /a\.css:2:10/);
  });
});

test("the command builds with a config file, minifies, and exits", () => {
  const at = app(["a.css"], {
    "a.css": `${PASSING}.a { fill: ${MIX} }`,
    "vite.config.js": `import huelint from "huelint/vite";
      export default { plugins: [huelint()], build: { rollupOptions: { output: { assetFileNames: "out.css" } } } };`,
  });
  const passed = run("vite", ["build"], { cwd: at() });
  assert.equal(passed.status, 0, passed.stderr);
  assert.ok(readFileSync(at("dist/out.css"), "utf8").includes(`.a{fill:${MIXED}}`));

  writeFileSync(at("a.css"), FAILING);
  const failed = run("vite", ["build"], { cwd: at() });
  assert.equal(failed.status, 1);
  assert.match(failed.stderr, /a\.css:2:10: .*4\.47/);
});

test("200 stylesheets do not re-read the project", async () => {
  const before = await stats();
  const { warnings } = await viteBuild(largeProject(200).at, { failOnError: false });
  assert.equal(warnings.filter((warning) => warning.includes("4.47")).length, 200);
  const reads = (await stats()).filesRead - before.filesRead;
  assert.ok(reads > 0 && reads <= 400, `${reads} reads`);
});
