// Sass, Less and components in a build, and whose findings count.
import assert from "node:assert/strict";
import { test } from "node:test";
import { svelte } from "@sveltejs/vite-plugin-svelte";
import tailwind from "@tailwindcss/vite";
import vue from "@vitejs/plugin-vue";
import huelint from "huelint/vite";
import { build } from "vite";
import { FAILING, FAINT_FIELD, run, TAILWIND } from "./support.js";
import { app, viteConfig } from "./vite-support.js";

/** The first line of each finding, without its prefix. */
async function findings(at, { plugins = [], options, ...rest } = {}) {
  const { config, warnings } = viteConfig(at, {
    plugins: [...plugins, huelint({ failOnError: false, ...options })],
    build: { write: false, minify: false, rollupOptions: { external: [/^react/] } },
    ...rest,
  });
  await build(config);
  return warnings.flatMap((warning) => /^\[huelint\] (.*)/.exec(warning)?.[1] ?? []);
}

const errorPlaces = (lines) => lines.flatMap((line) => /^error: (\S+): /.exec(line)?.[1] ?? []).sort();

function errorPlacesOfCommand(at) {
  const { diagnostics } = JSON.parse(run("huelint", ["check", "--format", "json"], { cwd: at() }).stdout);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return errors.map(({ file, span }) => `${file}:${span.line}:${span.column}`).sort();
}

const USES_TOKEN = ".note { color: var(--text); background: #fff }";
const KIT = { "node_modules/kit/package.json": '{ "exports": { "./css": "./kit.css", "./*": "./*" } }' };

test("a Bootstrap override fails at the user's variable, as on the command line", async () => {
  const at = app(["a.scss"], { "a.scss": '$body-color: #8a8a8a;\n@import "bootstrap/scss/bootstrap";\n' });
  const scss = { quietDeps: true, silenceDeprecations: ["import"] };
  const found = await findings(at, { css: { preprocessorOptions: { scss } } });
  assert.match(found.join("\n"), /^error: a\.scss:1:\d+: #8a8a8a on #ffffff .*3\.45/m);
  assert.deepEqual(errorPlaces(found), errorPlacesOfCommand(at));
});

test("Sass and Less are checked from source, where a // comment silences a finding", async () => {
  const silenced = FAILING.replace(".note", ".old").replace("  color", "  // huelint-disable-next-line\n  color");
  const at = app(["a.scss", "b.less"], { "a.scss": silenced + FAILING, "b.less": silenced + FAILING });
  assert.deepEqual(errorPlaces(await findings(at)), ["a.scss:7:10", "b.less:7:10"]);
});

test("without project tools, Less is checked as Vite compiled it", async () => {
  const at = app(["a.less"], { "a.less": FAILING });
  assert.deepEqual(errorPlaces(await findings(at, { options: { projectTools: false } })), ["a.less:2:10"]);
});

test("a token that comes through a package's exports is followed", async () => {
  const at = app(["a.css"], {
    ...KIT,
    "node_modules/kit/kit.css": ":root { --text: #999 }",
    "a.css": `@import "kit/css";\n${USES_TOKEN}`,
  });
  assert.deepEqual(errorPlaces(await findings(at)), ["a.css:2:16"]);
});

for (const language of ["css", "scss"]) {
  test(`a token that comes through Vite's alias is followed in ${language}`, async () => {
    const at = app([`a.${language}`], {
      [`a.${language}`]: `${language === "css" ? "@import" : "@use"} "@/tokens.${language}";\n${USES_TOKEN}`,
      [`lib/tokens.${language}`]: ":root { --text: #999 }",
      "other.css": ":root { --text: #111 }",
    });
    const found = await findings(at, { resolve: { alias: { "@": at("lib") } } });
    assert.deepEqual([errorPlaces(found), found.length], [[`a.${language}:2:16`], 1]);
  });
}

test("additionalData counts, in files and in components", async () => {
  const at = app(["a.scss", "App.vue"], {
    "a.scss": "$text: #111 !default;\n.a { color: $text; background: #fff }",
    "App.vue": '<template><p /></template>\n<style lang="scss">\n.b { color: $text; background: #fff }\n</style>',
  });
  const css = { preprocessorOptions: { scss: { additionalData: "$text: #777;" } } };
  const found = await findings(at, { css, plugins: [vue()] });
  assert.deepEqual(
    found.map((line) => /^error: ([\w.]+).*4\.47/.exec(line)?.[1]).sort(),
    ["App.vue", "a.scss"],
    found.join("\n"),
  );
});

test("a package's pair is the user's only with one of the user's colors, with or without an alias", async () => {
  for (const name of ["kit", "@kit"]) {
    const at = app(["a.css"], {
      ...KIT,
      "node_modules/kit/kit.css": `${USES_TOKEN}\n${FAILING.replace("note", "kit")}`,
      "vendor/v.css": FAILING.replace("note", "vendor"),
      "huelint.toml": 'exclude = ["vendor"]',
      "a.css": `@import "${name}/kit.css";\n@import "./vendor/v.css";\n:root { --text: #999 }`,
    });
    const found = await findings(at, { resolve: { alias: { "@kit": at("node_modules/kit") } } });
    assert.deepEqual([errorPlaces(found), found.length], [["a.css:3:17"], 1], name);
  }
});

test("pairs that cannot be traced out of a package are counted", async () => {
  const at = app(["a.scss"], {
    ...KIT,
    "node_modules/kit/_kit.scss": "$text: #111 !default;\n.kit { color: #{$text}; background: #fff }",
    "a.scss": '@use "@kit/kit" with ($text: #999);',
  });
  const found = await findings(at, { resolve: { alias: { "@kit": at("node_modules/kit") } } });
  assert.match(found.join(), /a\.scss: not reported: 1 failing pair .*aliases/);
});

test("JSX, Vue and Svelte with Tailwind give the errors of the command line, each once", async () => {
  const at = app(["app.css", "A.jsx", "B.vue", "C.svelte"], {
    "app.css": `${TAILWIND}.shared { color: #888888; background: #fff }\n`,
    "A.jsx": 'export const A = () => <p className="bg-white text-faint">A <b className="shared">B</b></p>;',
    "B.vue": `<template><p class="note">A <b class="shared">B</b></p></template>\n<style scoped>\n${FAILING}</style>`,
    "C.svelte": '<p class="bg-white text-[#999999]">Text</p>',
  });
  const found = errorPlaces(await findings(at, { plugins: [tailwind(), vue(), svelte({ configFile: false })] }));
  assert.deepEqual(
    found.map((place) => place.split(":")[0]),
    ["A.jsx", "B.vue", "C.svelte", "app.css"],
  );
  assert.deepEqual(found, errorPlacesOfCommand(at));
});

test("nonText adds the boundaries of fields", async () => {
  const at = app(["a.css"], { "a.css": FAINT_FIELD });
  assert.deepEqual(await findings(at), []);
  assert.match((await findings(at, { options: { nonText: true } })).join(), /a\.css:2:\d+: .*1\.60/);
});

test("a component's error fails the build", async () => {
  const at = app(["A.vue"], { "A.vue": '<template><p style="color: #777; background: #fff">Text</p></template>' });
  await assert.rejects(findings(at, { plugins: [vue()], options: { failOnError: true } }), /A\.vue:1:\d+: .*4\.47/);
  assert.deepEqual(await findings(at, { plugins: [vue()], options: { check: false } }), []);
});
