import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { CSSOptions } from "vite";
import { languageOf } from "../languages.js";
import type { Place } from "../types.js";
import type { Compilation } from "./compilations.js";

/** A range of a text, for showing to the user. */
export interface Excerpt {
  file: string;
  text: string;
  start: number;
  end: number;
  /** The text is Vite's output for the file, so its line numbers are not the file's. */
  compiled?: boolean;
}

/** A style module after Vite has run the preprocessor and inlined the imports. */
export class Stylesheet {
  /** The file that it comes from: a stylesheet, a page or a component. */
  readonly path: string;
  /** That of the file, or of the component's block. */
  readonly language: string;
  /** Whether Vite's `additionalData` adds to what the file says. */
  readonly hasInjectedText: boolean;
  readonly code: string;
  readonly #source: string;
  readonly #map: TraceMap;

  constructor(id: string, { source, code, map }: Compilation, css?: CSSOptions) {
    this.path = resolve(withoutQuery(id.replace(/^\0/, "")));
    this.language = /[?&]lang\.(?:module\.)?(\w+)/.exec(id)?.[1] ?? languageOf(this.path);
    this.hasInjectedText = Boolean(css?.preprocessorOptions?.[this.language as "scss"]?.additionalData);
    this.code = code;
    this.#source = source;
    this.#map = new TraceMap({ version: 3, names: [], sources: map?.sources ?? [], mappings: map?.mappings ?? "" });
  }

  /** The files that were inlined. */
  sources(): string[] {
    return this.#map.sources.flatMap((source) => this.#fileOf(source) ?? []);
  }

  /** Where a finding on `code` was written, as closely as can be told. */
  origin(place: Place): Excerpt {
    if (place.file !== this.path) return excerptOnDisk(place);
    const { utf16Start: start, utf16End: end } = place.span;
    return this.#trace(start, end) ?? { file: this.path, text: this.code, start, end, compiled: true };
  }

  #trace(start: number, end: number): Excerpt | undefined {
    if (this.code === this.#source) return this.#inOwnFile({ start, end });

    // From the start of the declaration: Sass maps a value to the variable that held it, which names no rule.
    const from = declarationStart(this.code, start);
    const { source, line, column } = originalPositionFor(this.#map, positionAt(this.code, from));
    const file = this.#fileOf(source);
    if (!file || line === null) return undefined;
    const text = file === this.path ? this.#source : readText(file);
    const range = narrow(text, offsetAt(text, line, column), this.code.slice(start, end));
    return file === this.path ? this.#inOwnFile(range) : { file, text, ...range };
  }

  /** The module's source may be only a block of its file, or another plugin's rewrite of it. */
  #inOwnFile({ start, end }: { start: number; end: number }): Excerpt | undefined {
    const text = readText(this.path);
    const offset = text.indexOf(this.#source);
    return offset < 0 ? undefined : { file: this.path, text, start: offset + start, end: offset + end };
  }

  #fileOf(source: string | null): string | undefined {
    const file = source && resolve(dirname(this.path), withoutQuery(source));
    return file && existsSync(file) ? file : undefined;
  }
}

function withoutQuery(id: string): string {
  return id.replace(/\?.*/, "");
}

export function excerptOnDisk({ file, span }: Place): Excerpt {
  return { file, text: readText(file), start: span.utf16Start, end: span.utf16End };
}

/** Lines count from 1 and columns from 0, as in source maps. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length, column: lines.at(-1)!.length };
}

function offsetAt(text: string, line: number, column: number): number {
  return text.split("\n", line - 1).reduce((offset, { length }) => offset + length + 1, column);
}

function declarationStart(css: string, offset: number): number {
  const before = css.slice(0, offset);
  const boundary = Math.max(
    ...[";", "{", "}", "*/"].map((mark) => (before.includes(mark) ? before.lastIndexOf(mark) + mark.length : 0)),
  );
  return offset - before.slice(boundary).trimStart().length;
}

/** Maps point at declarations. Finds the text within one, or else takes all of it. */
function narrow(text: string, from: number, found: string): { start: number; end: number } {
  const declaration = /^[^;{}]*/.exec(text.slice(from))![0].trimEnd();
  const index = declaration.indexOf(found);
  return index < 0
    ? { start: from, end: from + declaration.length }
    : { start: from + index, end: from + index + found.length };
}

/** A virtual or just deleted file has no text to show. */
function readText(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
