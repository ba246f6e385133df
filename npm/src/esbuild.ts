import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, relative } from "node:path";
import type { BuildOptions, Loader, PartialMessage, Plugin } from "esbuild";
import { describe } from "./findings.js";
import { firstSightings, load, LOAD_OPTIONS, type LoadOptions } from "./loading.js";
import { validateOptions } from "./options.js";
import type { Diagnostic, Place } from "./types.js";

export type Options = LoadOptions;

/** Evaluates huelint's colors and checks contrast in each CSS file that esbuild loads. */
function huelint(options: Options = {}): Plugin {
  validateOptions("huelint/esbuild", options, LOAD_OPTIONS);
  return {
    name: "huelint",
    setup(build) {
      let isNew = firstSightings();
      build.onStart(() => {
        isNew = firstSightings();
      });

      build.onLoad({ filter: /\.(css|pcss|postcss)$/, namespace: "file" }, async ({ path, with: attributes }) => {
        const loader = loaderOf(path, build.initialOptions);
        const isStylesheet = loader?.endsWith("css") && attributes?.type === undefined;
        if (!isStylesheet) return undefined;

        const { code, errors, warnings, dependencies } = await load(path, await readFile(path, "utf8"), options);
        const root = build.initialOptions.absWorkingDir ?? ".";
        const messages = (findings: Diagnostic[]) => findings.filter(isNew).map((found) => toMessage(found, root));
        return {
          contents: code,
          loader,
          errors: messages(errors),
          warnings: messages(warnings),
          watchFiles: dependencies,
          // A new file there may give a token another value.
          watchDirs: [...new Set([path, ...dependencies].map((file) => dirname(file)))],
        };
      });
    },
  };
}

/** As esbuild chooses it: by the longest extension that has one. */
function loaderOf(path: string, { loader }: BuildOptions): Loader | undefined {
  const loaders: Record<string, Loader> = { ".css": "css", ".module.css": "local-css", ...loader };
  const matching = Object.keys(loaders).filter((extension) => path.endsWith(extension));
  const [longest] = matching.sort((a, b) => b.length - a.length);
  return longest === undefined ? undefined : loaders[longest];
}

function toMessage(diagnostic: Diagnostic, root: string): PartialMessage {
  return {
    text: `${describe(diagnostic)} (${diagnostic.rule})`,
    location: toLocation(diagnostic, root),
    notes: diagnostic.related?.map((place) => ({ text: place.label, location: toLocation(place, root) })),
  };
}

/** esbuild counts columns in bytes, from 0. */
function toLocation({ file, span }: Place, root: string): PartialMessage["location"] {
  const bytes = readFileSync(file);
  const lineStart = bytes.subarray(0, span.start).lastIndexOf("\n") + 1;
  const lineText = /^[^\r\n]*/.exec(bytes.subarray(lineStart).toString())![0];
  const column = span.start - lineStart;
  const length = Math.min(span.end - span.start, Buffer.byteLength(lineText) - column);
  return { file: relative(root, file), line: span.line, column, length, lineText };
}

export { huelint as default, huelint as "module.exports" };
