// fixtures/design-system derives its palette from a few seeds. However it is built, Chromium must compute the same
// colors in each theme, and they must reach the ratios that palette.css asks for.
/* global document, getComputedStyle, OffscreenCanvas */
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import * as esbuild from "esbuild";
import esbuildPlugin from "huelint/esbuild";
import { resolver, visitor } from "huelint/lightningcss";
import postcssPlugin from "huelint/postcss";
import vitePlugin from "huelint/vite";
import * as lightning from "lightningcss";
import postcss from "postcss";
import atImport from "postcss-import";
import * as vite from "vite";
import { launchChromium, REPOSITORY } from "../support.js";
import { project, ratioOf, run } from "./support.js";

const at = project({});
cpSync(join(REPOSITORY, "fixtures/design-system"), at(), { recursive: true });
const entry = at("system.css");

/** `isDark` is what seeds.css makes of the user's scheme and the page's choice. */
const THEMES = [
  { colorScheme: "light", isDark: false },
  { colorScheme: "dark", isDark: true },
  { colorScheme: "light", choice: "dark", isDark: true },
  { colorScheme: "dark", choice: "light", isDark: false },
].flatMap((theme) => ["no-preference", "more"].map((contrast) => ({ ...theme, contrast })));

/** The least ratio of each text to its surface, as usual and in high contrast. */
const LEAST_RATIOS = {
  ".lead": [7, 7],
  ".summary": [7, 7],
  a: [4.5, 7],
  ".caption": [4.5, 10],
  ".tag": [4.5, 7],
  ".badge": [7, 7],
  ".alert": [4.5, 7],
  ".field": [7, 7],
  ".button": [4.5, 4.5],
  "[aria-pressed]": [4.5, 4.5],
  ".danger": [4.5, 4.5],
};

async function withVite(css) {
  const settings = { root: at(), configFile: false, logLevel: "silent", build: { write: false } };
  const { output } = await vite.build({ ...settings, css, plugins: [vitePlugin()] });
  return output.find(({ fileName }) => fileName.endsWith(".css")).source;
}

async function withLightning(bundler, options) {
  return (await bundler({ filename: entry, minify: true, ...options })).code.toString();
}

const BUILDS = {
  async PostCSS() {
    const plugins = [atImport(), postcssPlugin({ failOnError: true })];
    return (await postcss(plugins).process(readFileSync(entry), { from: entry })).css;
  },
  Vite: () => withVite({}),
  "Vite with Lightning CSS": () => withVite({ transformer: "lightningcss" }),
  async esbuild() {
    const settings = { entryPoints: [entry], bundle: true, minify: true, write: false };
    return (await esbuild.build({ ...settings, plugins: [esbuildPlugin()] })).outputFiles[0].text;
  },
  "Lightning CSS's resolver": () => withLightning(lightning.bundleAsync, { resolver: resolver() }),
  "Lightning CSS's visitor": () => withLightning(lightning.bundle, { visitor: visitor() }),
  "Lightning CSS's resolver and then its visitor": () =>
    withLightning(lightning.bundleAsync, { resolver: resolver(), visitor: visitor() }),
};

const browser = await launchChromium();
after(() => browser.close());
const page = await browser.newPage();

/** Runs in the page. A canvas gives each color as the bytes that are painted. */
function readColors({ choice, selectors }) {
  if (choice) document.documentElement.dataset.theme = choice;
  else delete document.documentElement.dataset.theme;

  const pen = new OffscreenCanvas(1, 1).getContext("2d");
  function painted(color) {
    pen.clearRect(0, 0, 1, 1);
    pen.fillStyle = color;
    pen.fillRect(0, 0, 1, 1);
    const [red, green, blue, alpha] = pen.getImageData(0, 0, 1, 1).data;
    return alpha > 0 && `#${[red, green, blue].map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
  }
  const surfaceOf = (element) => painted(getComputedStyle(element).backgroundColor) || surfaceOf(element.parentElement);

  function colorsOf(element) {
    const { color, borderTopColor } = getComputedStyle(element);
    return { text: painted(color), surface: surfaceOf(element), border: painted(borderTopColor) };
  }
  const within = (area) =>
    Object.fromEntries(selectors.map((part) => [part, colorsOf(document.querySelector(`${area} ${part}`))]));
  return { main: within("main"), promo: within(".promo") };
}

/** For each of `THEMES`, the colors of the page with this stylesheet. */
async function colorsWith(css) {
  await page.setContent(readFileSync(at("index.html"), "utf8").replace(/<link .*>/, () => `<style>${css}</style>`));
  const colors = [];
  for (const { colorScheme, contrast, choice } of THEMES) {
    await page.emulateMedia({ colorScheme, contrast });
    colors.push(await page.evaluate(readColors, { choice, selectors: Object.keys(LEAST_RATIOS) }));
  }
  return colors;
}

const built = run("huelint", ["build", "--bundle", entry]);
assert.equal(built.status, 0, built.stderr);
const byCommand = await colorsWith(built.stdout);

/** The page and its panel in each theme. */
const areas = THEMES.flatMap((theme, index) =>
  Object.entries(byCommand[index]).map(([area, colors]) => ({
    ...theme,
    area,
    colors,
    label: `${area} in ${JSON.stringify(theme)}`,
    column: theme.contrast === "more" ? 1 : 0,
  })),
);

test("it passes check, with no pair undecided", () => {
  const { status, stdout } = run("huelint", ["check", "--non-text", "--format", "json"], { cwd: at() });
  const { diagnostics, summary } = JSON.parse(stdout);
  assert.deepEqual([status, diagnostics, summary.undecided], [0, [], 0]);
  assert.ok(summary.passed >= Object.keys(LEAST_RATIOS).length);
});

test("each theme shows its own seeds", () => {
  for (const { area, isDark, colors, label } of areas) {
    const paperOfPage = isDark ? "#16181d" : "#fdfcfa";
    assert.equal(colors[".lead"].surface, area === "promo" ? "#1d1a4d" : paperOfPage, label);
  }
});

test("every text reaches its ratio in every theme", () => {
  for (const { colors, column, label } of areas) {
    for (const [selector, ratios] of Object.entries(LEAST_RATIOS)) {
      const { text, surface } = colors[selector];
      assert.ok(ratioOf(text, surface) >= ratios[column], `${selector} of ${label} is ${text} on ${surface}`);
    }
  }
});

test("at-contrast() reaches its ratio, and goes no further than 8 bits make it", () => {
  for (const { colors, column, label } of areas) {
    const [caption, field] = [colors[".caption"], colors[".field"]];
    const shares = [
      ratioOf(caption.text, caption.surface) / LEAST_RATIOS[".caption"][column],
      ratioOf(field.border, field.surface) / [3, 7][column],
    ];
    assert.ok(
      shares.every((share) => share >= 1 && share < 1.02),
      `${label}: ${shares}`,
    );
  }
});

test("blend() gives what a canvas paints", async () => {
  for (const { colors, label } of areas.filter(({ column }) => column === 0)) {
    const expected = await page.evaluate((fill) => {
      const pen = new OffscreenCanvas(1, 1).getContext("2d");
      for (pen.fillStyle of [fill, "rgb(0 0 0 / 20%)"]) pen.fillRect(0, 0, 1, 1);
      return [...pen.getImageData(0, 0, 1, 1).data];
    }, colors[".button"].surface);
    const found = [...Buffer.from(colors["[aria-pressed]"].surface.slice(1), "hex")];
    assert.ok(
      found.every((byte, index) => Math.abs(byte - expected[index]) <= 1),
      `${label}: ${found}, and not ${expected}`,
    );
  }
});

for (const [name, build] of Object.entries(BUILDS)) {
  test(`${name} gives the colors of the command`, async () => {
    assert.deepEqual(await colorsWith(await build()), byCommand);
  });
}
