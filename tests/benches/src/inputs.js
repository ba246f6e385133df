// The inputs. Generated ones are the same on every run, and stay in the cache for profiling.
import fs from "node:fs";
import path from "node:path";
import { packageFile } from "./packages.js";
import { CACHE } from "./paths.js";

/** @typedef {Record<string, string>} Files File names and their text. */

const PUBLISHED = {
  "bootstrap.css": ["bootstrap@5.3.9", "dist/css/bootstrap.css"],
  "bulma.css": ["bulma@1.0.4", "css/bulma.css"],
  "daisyui.css": ["daisyui@5.8.1", "daisyui.css"],
};

/** @typedef {keyof typeof PUBLISHED} Framework */

/** @type {Framework[]} */
export const FRAMEWORKS = ["bootstrap.css", "bulma.css"];

/** @param {Framework} name */
export const frameworkFile = (name) => packageFile(PUBLISHED[name][0], PUBLISHED[name][1]);

/** Without the comment that names a source map, as `--fix` leaves generated files alone. @param {Framework} name */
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
export const dark = shades(0x10);
export const faint = shades(0x98);
export const light = shades(0xe0);

/** @type {(count: number, open: string) => string} */
export const mixes = (count, open) =>
  lines(count, (n) => `.mix-${n} { color: ${open}${dark(n)} ${1 + (n % 99)}%, ${light(7 * n)}); }`);

const TONES = 24;

/** @type {(text: (index: number) => string, surface: (index: number) => string) => string} */
const toneTokens = (text, surface) =>
  `  --page: ${surface(0)};\n  --ink: ${text(0)};\n` +
  lines(TONES, (n) => `  --text-${n}: ${text(37 * n)};\n  --surface-${n}: ${surface(41 * n)};`);

/** One component in fifty has a failing caption. @param {number} n */
const component = (n) => `.c${n} {
  display: grid;
  gap: ${(n % 4) + 1}rem;
  padding: 1rem 1.5rem;
  border: 1px solid var(--text-${(n + 5) % TONES});
  color: var(--text-${n % TONES});
  background: var(--surface-${n % TONES});
}
.c${n} .c${n}-title { margin: 0; font-size: 1.5rem; color: var(--ink); }
.c${n} .c${n}-caption { font-size: 0.875rem; color: ${n % 50 === 49 ? faint(n) : `var(--text-${(n + 1) % TONES})`}; }
.c${n}-action { border-radius: 4px; color: var(--page); background: var(--text-${(n + 2) % TONES}); }
.c${n}-action:hover, .c${n}-action:focus-visible { background: var(--text-${(n + 3) % TONES}); }
@media (max-width: 40rem) {
  .c${n} { padding: 0.5rem; }
}
`;

/** @param {number} n */
export const componentFile = (n) => `components/group-${Math.floor(n / 100)}/c${n}.css`;

/** Component stylesheets that take their colors from one token file with a light and a dark theme. @type {(count: number) => Files} */
export const project = (count) => ({
  "huelint.toml": 'level = "aa"\n',
  "tokens.css":
    `:root {\n${toneTokens(dark, light)}}\n[data-theme="dark"] {\n${toneTokens(light, dark)}}\n` +
    "body { color: var(--ink); background: var(--page); }\n",
  ...Object.fromEntries(Array.from({ length: count }, (_, n) => [componentFile(n), component(n)])),
});

/** @type {(count: number, text: (index: number) => string) => string} */
const pairRules = (count, text) =>
  lines(count, (n) => `.r${n} { padding: ${n % 9}px; color: ${text(n)}; background: ${light(n)}; }`);

/** @type {(count: number) => Files} */
export const rules = (count) => ({ "app.css": pairRules(count, dark) });

/** @type {(count: number) => Files} */
export const findings = (count) => ({ "app.css": pairRules(count, faint) });

/** @type {(count: number) => Files} */
export const minified = (count) => ({ "app.css": pairRules(count, faint).replace(/\s/g, "") });

/** Half the variables are aliases of the others, and a rule uses every tenth. @type {(count: number) => Files} */
export const variables = (count) => ({
  "app.css":
    `:root {\n${lines(count / 2, (n) => `  --base-${n}: ${dark(n)};\n  --alias-${n}: var(--base-${n});`)}}\n` +
    lines(count / 10, (n) => `.r${n} { color: var(--alias-${5 * n}); background: ${light(n)}; }`),
});

/** The same 500 rules under more and more themes. @type {(count: number) => Files} */
export const themes = (count) => ({
  "app.css":
    lines(count, (theme) => {
      const tokens = toneTokens(
        (n) => dark(n + theme),
        (n) => light(n + theme),
      );
      return `${theme ? `[data-theme="t${theme}"]` : ":root"} {\n${tokens}}`;
    }) +
    lines(
      500,
      (n) => `.r${n} { color: var(--text-${n % TONES}); background: var(--surface-${Math.floor(n / TONES)}); }`,
    ),
});

/** Sibling cards of five elements each. @type {(count: number) => Files} */
export const elements = (count) => ({
  "app.css": `${pairRules(100, (n) => (n % 10 ? dark(n) : faint(n)))}article:nth-child(even) a { color: #036; }\na:hover { color: #024; }\n`,
  "index.html":
    '<!doctype html>\n<html lang="en">\n<title>Cards</title>\n<link rel="stylesheet" href="app.css">\n<main>\n' +
    lines(
      count / 5,
      (n) =>
        `<article class="r${n % 100}"><h2>Card ${n}</h2><p>Some <em>text</em> and <a href="#${n}">a link</a></p></article>`,
    ) +
    "</main>\n",
});

/** One hidden class, and rules that each reveal it in colors of their own. @type {(selector: (n: number) => string) => (count: number) => Files} */
const revealed = (selector) => (count) => ({
  "app.css":
    `.toast { opacity: 0; color: ${dark(0)}; background: ${light(0)}; }\n` +
    lines(count, (n) => `${selector(n)} { opacity: 1; color: ${dark(n)}; }`),
});

export const modifiers = revealed((n) => [`.toast.m${n}`, `.toast--m${n}`, `.toast-m${n}`][n % 3]);
export const attributeVariants = revealed((n) => `.toast[data-kind="k${n}"]`);

/** Pages that share a stylesheet, in which one class in ten fails. @type {(count: number) => Files} */
export const site = (count) => {
  const { "app.css": css, "index.html": html } = elements(250);
  const page = (/** @type {number} */ n) =>
    html.replaceAll(/class="r(\d+)"/g, (_, rule) => `class="r${(Number(rule) + n) % 100}"`);
  return {
    "huelint.toml": "",
    "app.css": css,
    ...Object.fromEntries(Array.from({ length: count }, (_, n) => [`page-${n}.html`, page(n)])),
  };
};
