// Published stylesheets, and what it takes to write other inputs. All stay in the cache for profiling.
import fs from "node:fs";
import path from "node:path";
import { packageFile } from "./packages.js";
import { CACHE } from "./paths.js";

/** @typedef {Record<string, string>} Files File names and their text. */

const PUBLISHED = {
  "bootstrap.css": ["bootstrap@5.3.9", "dist/css/bootstrap.css"],
  "bulma.css": ["bulma@1.0.4", "css/bulma.css"],
};

/** @typedef {keyof typeof PUBLISHED} Framework */

/** @param {Framework} name */
export const frameworkFile = (name) => packageFile(PUBLISHED[name][0], PUBLISHED[name][1]);

/** Without the comment that names a source map, as `--diff` leaves generated files alone. @param {Framework} name */
export const frameworkText = (name) =>
  `${fs.readFileSync(frameworkFile(name), "utf8").replace(/\/\*# sourceMappingURL=.*/, "")}\n`;

/** Writes the files to a fresh folder, which it returns. @type {(name: string, files: Files) => string} */
export function writeInput(name, files) {
  const folder = path.join(CACHE, "inputs", name);
  fs.rmSync(folder, { recursive: true, force: true });
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), text);
  }
  return folder;
}

/** @type {(count: number, line: (index: number) => string) => string} */
export const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

/**
 * One of 32,768 colors whose channels lie just above `floor`. All differ, so no cache of results can stand in for the work.
 * @type {(floor: number) => (index: number) => string}
 */
const shades = (floor) => (index) =>
  `#${[0, 5, 10].map((shift) => (floor + ((index >> shift) & 31)).toString(16).padStart(2, "0")).join("")}`;

// Dark passes on light, and faint fails on it.
const dark = shades(0x10);
export const faint = shades(0x98);
const light = shades(0xe0);

/** @type {(count: number, open: string) => string} */
export const mixes = (count, open) =>
  lines(count, (n) => `.mix-${n} { color: ${open}${dark(n)} ${1 + (n % 99)}%, ${light(7 * n)}); }`);

/** Functions of a token that has another value in the dark theme. @param {number} count */
export const themedFunctions = (count) =>
  `:root { --accent: #0b57d0; }\n[data-bs-theme="dark"] { --accent: #a8c7fa; }\n` +
  lines(count, (n) => `.themed-${n} { color: blend(var(--accent), ${light(7 * n)}, multiply); }`);

/** @param {number} count */
export const modernColors = (count) =>
  lines(count, (n) => `.modern-${n} { color: oklch(${30 + (n % 50)}% 0.1 ${(n * 0.359).toFixed(2)}); }`);
