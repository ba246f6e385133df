// What the tests of the npm package share. They run in a copy of this folder that has the package installed: see run.js.
import { spawnSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writeFiles } from "../support.js";

/** Halfway between the two colors in each sRGB channel. */
export const MIX = "mix(in srgb, #204060, #6080a0)";
export const MIXED = "#406080";

/** #777 on white is 4.478:1, just short of AA. */
export const FAILING = ".note {\n  color: #777777;\n  background: #ffffff;\n}\n";
export const PASSING = FAILING.replace("#777777", "#333333");

/** Only its border shows the field, and #ccc on white is 1.606:1. */
export const FAINT_FIELD =
  "body { background: #fff }\ninput { color: #000; background: #fff; border: 1px solid #cccccc }\n";

/** The class `text-faint` has the failing gray. */
export const TAILWIND = '@import "tailwindcss";\n@theme { --color-faint: #777777; }\n';

/** Writes a project where Node finds the installed tools, and returns a function from names to paths. */
export function project(files) {
  const root = mkdtempSync(join(import.meta.dirname, "project-"));
  writeFiles(root, { "huelint.toml": "", ...files });
  return (name = "") => join(root, name);
}

/** Many stylesheets that take their colors from one file which they do not import. */
export function largeProject(count) {
  const names = Array.from({ length: count }, (_, index) => `part-${index}.css`);
  const sheet = (index) => `.part-${index} { color: var(--text); background: #fff; border-color: ${MIX} }\n`;
  const at = project({
    "tokens.css": ":root { --text: #777777 }\n",
    "index.html": '<script type="module" src="main.js"></script>',
    "main.js": ["tokens.css", ...names].map((name) => `import "./${name}";`).join("\n"),
    ...Object.fromEntries(names.map((name, index) => [name, sheet(index)])),
  });
  return { at, paths: names.map((name) => at(name)) };
}

export function binPath(name) {
  return join(import.meta.dirname, "node_modules/.bin", name);
}

/** Runs an installed command. The limit turns a process that never exits into a failure. */
export function run(name, args, options) {
  return spawnSync(binPath(name), args, { encoding: "utf8", timeout: 120_000, ...options });
}

/** Where a text first occurs: lines from 1, columns from 0, as in source maps. */
export function positionOf(text, needle) {
  const index = text.indexOf(needle);
  if (index < 0) throw new Error(`${needle} is not in ${text}`);
  const lines = text.slice(0, index).split("\n");
  return { line: lines.length, column: lines.at(-1).length };
}

/** The text that a one-line warning of PostCSS or stylelint covers. */
export function covered(text, { line, column, endColumn }) {
  return text.split("\n")[line - 1].slice(column - 1, endColumn - 1);
}

/** WCAG 2's contrast ratio of two colors, each as `#rrggbb`. */
export function ratioOf(...colors) {
  const [darker, lighter] = colors.map(luminance).sort((a, b) => a - b);
  return (lighter + 0.05) / (darker + 0.05);
}

export function ratioOnWhite(hex) {
  return ratioOf(hex, "#ffffff");
}

function luminance(hex) {
  const [r, g, b] = [1, 3, 5]
    .map((index) => parseInt(hex.slice(index, index + 2), 16) / 255)
    .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

/** Repeats an assertion until it holds. */
export async function eventually(assertion) {
  for (let tries = 300; ; tries--) {
    try {
      return await assertion();
    } catch (error) {
      if (tries === 0) throw error;
      await sleep(100);
    }
  }
}
