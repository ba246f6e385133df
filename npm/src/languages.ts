import { extname } from "node:path";

const STYLESHEETS = ["css", "pcss", "postcss"];
const PREPROCESSED = ["scss", "sass", "less"];
const COMPONENTS = ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts", "vue", "svelte", "astro"];

/** Matches the names of the usual files that can set a custom property. */
export const SOURCE_GLOB = `*.{${[...STYLESHEETS, ...PREPROCESSED, ...COMPONENTS, "html"].join(",")}}`;

/** A file's language, by the name that a `lang` attribute would give it. */
export function languageOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

/** Sass or Less, which huelint compiles itself. */
export function isPreprocessed(language: string): boolean {
  return PREPROCESSED.includes(language);
}

export function isStylesheet(language: string): boolean {
  return STYLESHEETS.includes(language) || isPreprocessed(language);
}

/** Any script may hold markup or styles. */
export function isComponent(language: string): boolean {
  return COMPONENTS.includes(language);
}
