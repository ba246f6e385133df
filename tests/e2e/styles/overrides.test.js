// In generated projects that override their tokens, the built CSS must compute the colors that Chromium computes for the
// source with `color-mix()`, and `check` must report those colors. The seeds are fixed, so a run repeats.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { BINARY, launchChromium, scratchFolder } from "../support.js";

const PROJECTS = 60;
const TOKENS = ["--a", "--b", "--c", "--d"];
const SPACES = ["srgb", "srgb-linear", "oklab", "hsl"];

/** Each gives one token a new value in its own way. */
const OVERRIDES = {
  laterRoot: (site, set) => (site.app += `:root { ${set} }\n`),
  laterLink: (site, set) => site.link(`:root { ${set} }`),
  darkLink: (site, set) => site.link(`:root { ${set} }`, ' media="(prefers-color-scheme: dark)"'),
  darkImport: (site, set) =>
    (site.imports += `@import "${site.sheet(`:root { ${set} }`)}" (prefers-color-scheme: dark);\n`),
  darkRule: (site, set) => (site.tokens += `@media (prefers-color-scheme: dark) { :root { ${set} } }\n`),
  pageStyle: (site, set) => (site.head += `<style>:root { ${set} }</style>`),
  themeClass: (site, set) => site.link(`:root .part { ${set} }`),
  rootAndClass: (site, set) => site.link(`:root, .part { ${set} }`),
  attribute: (site, set) => (site.inline += `${set};`),
  important: (site, set) => (site.tokens = `:root { ${set} !important }\n${site.tokens}`),
  script: (site, set) => {
    const [name, value] = set.split(": ");
    site.files["theme.js"] =
      `${site.files["theme.js"] ?? ""}document.documentElement.style.setProperty("${name}", "${value}");\n`;
  },
};

function generate(seed) {
  let state = seed * 7919;
  const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const pick = (items) => items[below(items.length)];
  // Muted colors, whose mixes stay inside sRGB, where no gamut mapping comes into it.
  const color = () => `#${[0, 1, 2].map(() => (48 + below(144)).toString(16)).join("")}`;
  const site = {
    files: { "huelint.toml": "" },
    tokens: `:root { ${TOKENS.map((name) => `${name}: ${color()};`).join(" ")} --alias: var(${pick(TOKENS)}) }\n`,
    imports: '@import "tokens.css";\n',
    app: "",
    head: "",
    inline: "",
    sheet(text) {
      const name = `theme-${Object.keys(this.files).length}.css`;
      this.files[name] = text;
      return name;
    },
    link(text, media = "") {
      this.head += `<link rel="stylesheet" href="${this.sheet(text)}"${media}>`;
    },
  };
  for (let count = below(4); count > 0; count--)
    pick(Object.values(OVERRIDES))(site, `${pick([...TOKENS, "--unset"])}: ${color()}`);
  const operand = () =>
    pick([color(), `var(${pick(TOKENS)})`, `var(${pick(TOKENS)})`, "var(--alias)", `var(--unset, ${color()})`]);
  const rules = [0, 1, 2, 3].map(
    (at) => `.t${at} { color: mix(in ${pick(SPACES)}, ${operand()} ${10 + below(80)}%, ${operand()}) }\n`,
  );
  const texts = rules.map((_, at) => `<p class="t${at}">Text</p>`).join("");
  const script = site.files["theme.js"] ? '<script src="theme.js"></script>' : "";
  return {
    ...site.files,
    "tokens.css": site.tokens,
    "app.css": `${site.imports}body { background: #fff }\n${rules.join("")}${site.app}`,
    "index.html": `<!doctype html><link rel="stylesheet" href="app.css">${site.head}${script}${texts}<div class="part" style="${site.inline}">${texts}</div>`,
  };
}

const browser = await launchChromium();
const tab = await browser.newPage();
after(() => browser.close());

/** The same files for a browser, which knows only the standard function. */
function withColorMix(files) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replaceAll("mix(", "color-mix(")]));
}

/** The color of each text as three bytes, in the light scheme and then in the dark one. */
async function paintedColors(folder) {
  await tab.goto(pathToFileURL(path.join(folder, "index.html")).href);
  const colors = [];
  for (const colorScheme of ["light", "dark"]) {
    await tab.emulateMedia({ colorScheme });
    const painted = await tab.locator("p").evaluateAll((texts) =>
      texts.map((text) => {
        const canvas = text.ownerDocument.createElement("canvas").getContext("2d");
        canvas.fillStyle = text.ownerDocument.defaultView.getComputedStyle(text).color;
        canvas.fillRect(0, 0, 1, 1);
        return [...canvas.getImageData(0, 0, 1, 1).data.slice(0, 3)];
      }),
    );
    colors.push(...painted);
  }
  return colors;
}

const isNear = (a, b) => a.every((channel, at) => Math.abs(channel - b[at]) <= 1);
const bytes = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));

test("built CSS and check agree with color-mix() in the source", async () => {
  const seen = { folded: 0, live: 0 };
  for (let seed = 1; seed <= PROJECTS; seed++) {
    const files = generate(seed);
    const about = `seed ${seed}: ${JSON.stringify(files, null, 1)}`;
    const expected = await paintedColors(scratchFolder(withColorMix(files)));

    const folder = scratchFolder(files);
    const huelint = (...command) => spawnSync(BINARY, command, { cwd: folder, encoding: "utf8" });
    const { diagnostics } = JSON.parse(huelint("check", "--all", "--format", "json", "index.html").stdout);
    const built = huelint("build", "--write", ...(seed % 2 ? ["--minify"] : []), ".");
    assert.equal(built.status, 0, built.stderr);
    const actual = await paintedColors(folder);
    expected.forEach((color, at) =>
      assert.ok(isNear(color, actual[at]), `${color} was built as ${actual[at]}; ${about}`),
    );

    const live = fs.readFileSync(path.join(folder, "app.css"), "utf8").split("color-mix(").length - 1;
    seen.live += live;
    seen.folded += 4 - live;
    // `check` runs no scripts.
    if (files["theme.js"]) continue;
    const reported = diagnostics.map(({ foreground }) => bytes(foreground));
    for (const color of expected)
      assert.ok(
        reported.some((own) => isNear(own, color)),
        `${color} is not reported; ${about}`,
      );
    for (const own of reported)
      assert.ok(
        expected.some((color) => isNear(own, color)),
        `${own} is never painted; ${about}`,
      );
  }
  assert.ok(seen.folded > PROJECTS && seen.live > PROJECTS / 2, JSON.stringify(seen));
});
