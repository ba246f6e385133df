// huelint imitates these tools. Each input is built with the real one, and Chromium gives the expected colors.
import assert from "node:assert/strict";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { scratchFolder, writeFiles } from "../support.js";
import * as builds from "./builds.js";
import { ANGULAR } from "./cases/angular.js";
import { ASTRO } from "./cases/astro.js";
import { LIT } from "./cases/lit.js";
import { CSS_IN_JS, CSS_MODULES, REACT, TAILWIND } from "./cases/react.js";
import { SVELTE } from "./cases/svelte.js";
import { EJS, HANDLEBARS, LIQUID, NUNJUCKS } from "./cases/templates.js";
import { VUE } from "./cases/vue.js";
import { distinct, lintedPairs, startBrowser } from "./oracle.js";

const TOOLS = [
  ["React", builds.buildReact, REACT],
  ["CSS-in-JS", builds.buildReact, CSS_IN_JS],
  ["CSS modules", builds.buildWithVite, CSS_MODULES],
  ["Tailwind", builds.buildWithVite, TAILWIND],
  ["Vue", builds.buildWithVite, VUE],
  ["Svelte", builds.buildWithVite, SVELTE],
  ["Lit", builds.buildLit, LIT],
  ["Angular", builds.buildAngular, ANGULAR],
  ["Astro", builds.buildAstro, ASTRO],
  ["Nunjucks", builds.buildNunjucks, NUNJUCKS],
  ["LiquidJS", builds.buildLiquid, LIQUID],
  ["Handlebars", builds.buildHandlebars, HANDLEBARS],
  ["EJS", builds.buildEjs, EJS],
];

const browser = await startBrowser();
after(() => browser.close());

for (const [tool, build, cases] of TOOLS) {
  for (const [name, input] of Object.entries(cases)) {
    test(`${tool}: ${name}`, async () => {
      // Below this folder, the project finds the installed packages.
      const root = mkdtempSync(join(import.meta.dirname, "project-"));
      writeFiles(root, { "huelint.toml": "", "package.json": '{ "type": "module" }', ...input.files });
      // First, so that huelint sees nothing that the build leaves behind.
      const linted = lintedPairs(root);

      const site = scratchFolder();
      await build(root, site);
      const texts = await browser.read(site, input);
      const shown = distinct(texts.map(({ text, pair }) => `${pair}: ${text}`));
      const accounts = ["Chromium shows", ...shown, "huelint gives", ...linted].join("\n");
      assert.deepEqual(linted, distinct(texts.map(({ pair }) => pair)), accounts);
    });
  }
}
