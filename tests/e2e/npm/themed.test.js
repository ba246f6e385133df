// A function of a themed variable becomes a custom property, and rules that set it. Each plugin must carry both.
/* global document, getComputedStyle */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import vue from "@vitejs/plugin-vue";
import * as esbuild from "esbuild";
import esbuildPlugin from "huelint/esbuild";
import { resolver, visitor } from "huelint/lightningcss";
import postcssPlugin from "huelint/postcss";
import vitePlugin from "huelint/vite";
import { bundleAsync, composeVisitors, transform } from "lightningcss";
import postcss from "postcss";
import * as vite from "vite";
import { launchChromium } from "../support.js";
import { covered, project } from "./support.js";
import { app, viteConfig } from "./vite-support.js";

const THEMES = ":root { --brand: #000000 } .light { --brand: #ffffff }";
const THEMED = `${THEMES} p { color: readable(var(--brand)) }`;
const [WHITE, BLACK] = ["rgb(255, 255, 255)", "rgb(0, 0, 0)"];

function throughLightning(css, options) {
  return transform({ filename: project({ "a.css": css })("a.css"), code: Buffer.from(css), ...options });
}

function throughPostcss(css, options) {
  return postcss([postcssPlugin({ check: false })]).process(css, {
    from: project({ "a.css": css })("a.css"),
    ...options,
  });
}

const BUILDS = {
  PostCSS: async (css) => (await throughPostcss(css)).css,
  async Vite(css) {
    const settings = { plugins: [vitePlugin({ check: false })], build: { write: false } };
    const { output } = await vite.build(viteConfig(app(["a.css"], { "a.css": css }), settings).config);
    return output.find(({ fileName }) => fileName.endsWith(".css")).source;
  },
  async esbuild(css) {
    const settings = { entryPoints: [project({ "a.css": css })("a.css")], write: false };
    return (await esbuild.build({ ...settings, plugins: [esbuildPlugin({ check: false })] })).outputFiles[0].text;
  },
  async "the resolver"(css) {
    const filename = project({ "a.css": css })("a.css");
    return (await bundleAsync({ filename, resolver: resolver({ check: false }) })).code.toString();
  },
  "the visitor": (css) => throughLightning(css, { visitor: visitor() }).code.toString(),
};

/** Each must give the page's paragraph white text, and the one in `.light` black text. */
const STYLESHEETS = {
  "plain rules": THEMED,
  "rules after statements": `@charset "UTF-8";\n/* é */\n@layer a, b;\n${THEMED}`,
  "rules that are all in a layer": `@layer a { ${THEMED} }`,
  "a style query": `${THEMES} body { --tone: hsv(0 100% 100%) } p { color: gray }
    @container style(--tone: hsv(0 100% 100%)) { p { color: readable(var(--brand)) } }`,
};

const browser = await launchChromium();
after(() => browser.close());
const page = await browser.newPage();

async function colorsWith(css, attributes = "") {
  const paragraph = `<p ${attributes}></p>`;
  await page.setContent(`<style>${css}</style><body style="color: red">${paragraph}<div class="light">${paragraph}`);
  return page.evaluate(() => [...document.querySelectorAll("p")].map((element) => getComputedStyle(element).color));
}

for (const [name, build] of Object.entries(BUILDS)) {
  for (const [kind, css] of Object.entries(STYLESHEETS)) {
    test(`${name} carries the themes of ${kind}, and a second run changes nothing`, async () => {
      const built = await build(css);
      assert.deepEqual(await colorsWith(built), [WHITE, BLACK]);
      assert.equal((await build(built)).trim(), built.trim());
    });
  }
}

test("the visitor adds its rules once if it is composed with itself", () => {
  const twice = throughLightning(THEMED, { visitor: composeVisitors([visitor(), visitor()]) });
  assert.equal(twice.code.toString(), BUILDS["the visitor"](THEMED));
});

const CARD = ".card { color: readable(var(--brand)) }";
const MODULES = {
  "another file": { "themes.css": THEMES, "a.module.css": CARD },
  ":global()": { "a.module.css": THEMES.replace(".light", ":global(.light)") + CARD },
};

for (const [place, files] of Object.entries(MODULES)) {
  test(`a CSS module follows the themes in ${place}, with Lightning CSS and esbuild`, async () => {
    const filename = project(files)("a.module.css");
    for (const plugin of [{ visitor: visitor() }, { resolver: resolver({ check: false }) }]) {
      const { code, exports } = await bundleAsync({ filename, cssModules: true, ...plugin });
      assert.deepEqual(await colorsWith(`${THEMES} ${code}`, `class="${exports.card.name}"`), [WHITE, BLACK]);
    }
    const plugins = [esbuildPlugin({ check: false })];
    const { outputFiles } = await esbuild.build({ entryPoints: [filename], write: false, plugins });
    assert.deepEqual(await colorsWith(`${THEMES} ${outputFiles[0].text}`, 'class="a_card"'), [WHITE, BLACK]);
  });
}

test("PostCSS's source map names no file for the added rules but the stylesheet", async () => {
  const { map } = await throughPostcss(THEMED, { map: { inline: false } });
  assert.deepEqual(
    map.toJSON().sources.map((source) => source.split("/").at(-1)),
    ["a.css"],
  );
});

test("PostCSS shows a failing theme, and a missed target, on the call", async () => {
  const css = `${THEMES}\np { color: readable(var(--brand)); background: #000 }\ni { fill: readable(#777777, aaa) }`;
  const result = await postcss([postcssPlugin()]).process(css, { from: project({ "a.css": css })("a.css") });
  assert.deepEqual(
    result.warnings().map((warning) => covered(css, warning)),
    ["readable(#777777, aaa)", "readable(var(--brand))"],
  );
});

/** The one stylesheet of a Vite build that has the page's themes and one more file. */
async function scopedByVite(name, text, settings) {
  const script = `import "./themes.css"; import used from "./${name}"; console.log(used);`;
  const at = app([], { "main.js": script, "themes.css": THEMES, [name]: text });
  const { output } = await vite.build(viteConfig(at, { build: { write: false }, ...settings }).config);
  return output.find(({ fileName }) => fileName.endsWith(".css")).source;
}

const IN_VITE = {
  "the Vite plugin before Vue's": () => ({ plugins: [vitePlugin({ check: false }), vue()] }),
  "the Vite plugin after Vue's": () => ({ plugins: [vue(), vitePlugin({ check: false })] }),
  "the Vite plugin and Lightning CSS": () => ({
    plugins: [vue(), vitePlugin({ check: false })],
    css: { transformer: "lightningcss" },
  }),
  "the PostCSS plugin": () => ({ plugins: [vue()], css: { postcss: { plugins: [postcssPlugin({ check: false })] } } }),
};

for (const [name, settings] of Object.entries(IN_VITE)) {
  test(`in Vite, a CSS module follows the page's themes, with ${name}`, async () => {
    const css = await scopedByVite("a.module.css", CARD, settings());
    const [, card] = /\.([\w-]+)\{color:/.exec(css);
    assert.deepEqual(await colorsWith(css, `class="${card}"`), [WHITE, BLACK], css);
  });

  test(`in Vite, a scoped style follows the page's themes, with ${name}`, async () => {
    const component = "<template><p /></template><style scoped>p { color: readable(var(--brand)) }</style>";
    const css = await scopedByVite("a.vue", component, settings());
    assert.deepEqual(await colorsWith(css, /data-v-\w+/.exec(css)[0]), [WHITE, BLACK], css);
  });
}
