// Each replacement in docs/colors-and-build.md must give the color that the older tool gives.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { BINARY, launchChromium, mustRun, repositoryFile } from "../support.js";
import { installPreprocessors } from "./preprocessors.js";

/** The light and the dark one take channels to the ends of their ranges, and gray has no hue. */
const OPAQUE = ["#336699", "#f5d6c8", "#101c12", "#808080"];
const TRANSLUCENT = "rgba(160, 20, 60, 0.6)";

/** Less rounds channels to 8 bits, and Stylus cuts them. */
const TOLERANCE = 1.01 / 255;

const { folder, require } = installPreprocessors();
const [sass, less, stylus, postcss, colorMod] = ["sass", "less", "stylus", "postcss", "postcss-color-mod-function"].map(
  (name) => require(name),
);

const TOOLS = {
  Sass: (source) => sass.compileString(source, { logger: sass.Logger.silent }).css,
  Less: async (source) => (await less.render(source)).css,
  Stylus: (source) => stylus.render(source),
  "color-mod": async (source) => (await postcss([colorMod()]).process(source, { from: undefined })).css,
};

const browser = await launchChromium();
after(() => browser.close());
const page = await browser.newPage();

async function inTool(tool, expression) {
  const css = await TOOLS[tool](`a { color: ${expression}; }`);
  return inChromium(/color: (.*);/.exec(css)[1]);
}

/** Red, green, blue and alpha. `sample` is the value of `--sample`. */
async function inChromium(expression, sample = "") {
  const computed = await page.evaluate((style) => {
    document.body.style.cssText = style;
    return document.body.style.color && getComputedStyle(document.body).color;
  }, `--sample: ${sample}; color: color(from ${expression} srgb r g b / alpha)`);
  assert.match(computed, /^color\(srgb /, `Chromium cannot read ${expression}`);
  const [red, green, blue, alpha = 1] = computed.match(/-?[\d.]+(e-?\d+)?/g).map(Number);
  return [red, green, blue, alpha];
}

function inHuelint(expression) {
  const { stdout } = mustRun([BINARY, "color", "--format", "json", expression], { cwd: folder });
  const { srgb, alpha } = JSON.parse(stdout);
  return [...srgb, alpha];
}

function assertNear(found, expected, label) {
  const isNear = found.every((channel, at) => Math.abs(channel - expected[at]) <= TOLERANCE);
  assert.ok(isNear, `${label} is ${found}, and not ${expected}`);
}

async function assertReplaces(tool, written, replacement) {
  const isStandard = !/^(mix|blend)\(/.test(replacement);
  const samples = replacement.startsWith("color-mix(") ? OPAQUE : [...OPAQUE, TRANSLUCENT];
  for (const sample of samples) {
    const expected = await inTool(tool, written.replace("C", sample));
    assertNear(inHuelint(replacement.replace("C", sample)), expected, `In huelint, ${replacement} of ${sample}`);
    if (!isStandard) continue;
    const live = await inChromium(replacement.replace("C", "var(--sample)"), sample);
    assertNear(live, expected, `In Chromium, ${replacement} of ${sample}`);
  }
}

const [, section] = repositoryFile("docs/colors-and-build.md").split("## Replacing older color functions");
const rows = [...section.matchAll(/^\| (.+) \| `(.+)` \| `(.+)` \|$/gm)];
assert.deepEqual(new Set(rows.flatMap(([, tools]) => tools.split(", "))), new Set(Object.keys(TOOLS)));

for (const [, tools, written, replacements] of rows) {
  test(`${written} in ${tools}`, async () => {
    for (const tool of tools.split(", ")) {
      for (const replacement of replacements.split("` or `")) await assertReplaces(tool, written, replacement);
    }
  });
}
