// A loader hands PostCSS the compiled CSS under the name of its Sass or Less file: often in one line, with no source map
// and no `//` comments. So findings are looked up in the source, which huelint compiles itself.
import { existsSync } from "node:fs";
import { build, check } from "../index.js";
import { isPreprocessed, languageOf } from "../languages.js";
import { isInstalledPackage } from "../ownership.js";
import type { CheckSettings, Diagnostic, EvaluationOptions } from "../types.js";

export interface Traced {
  /** Findings with places in the files on disk. */
  inSource: Diagnostic[];
  /** Those that the source does not explain, as when the loader has added variables. */
  untraced: Diagnostic[];
}

export function hasPreprocessedSource(path: string): boolean {
  return isPreprocessed(languageOf(path)) && !isInstalledPackage(path) && existsSync(path);
}

/** Trades the findings on compiled CSS for those that `huelint check` has on its source. What is silenced there goes. */
export async function traceFindings(path: string, compiled: Diagnostic[], settings: CheckSettings): Promise<Traced> {
  if (compiled.length === 0 || !hasPreprocessedSource(path)) return { inSource: [], untraced: compiled };

  // Only the compiled CSS ships, so the source decides where a finding is shown, and never adds one.
  const shipped = new Set(compiled.map(identity));
  const { diagnostics } = await check({ ...settings, path });
  const inSource = diagnostics.filter((found) => shipped.has(identity(found)));

  const explained = new Set([...inSource, ...(await withoutComments(path, settings))].map(identity));
  return { inSource, untraced: compiled.filter((found) => !explained.has(identity(found))) };
}

/** The same broken color, at its place in the source. */
export async function traceError(path: string, error: Diagnostic, options: EvaluationOptions) {
  if (!hasPreprocessedSource(path)) return undefined;
  const { diagnostics } = await build({ ...options, path });
  return diagnostics.find((found) => identity(found) === identity(error));
}

/** What the source would be reported for, if it silenced nothing. Minifying drops its comments. */
async function withoutComments(path: string, settings: CheckSettings): Promise<Diagnostic[]> {
  const { config, projectTools } = settings;
  const { code } = await build({ config, projectTools, path, minify: true });
  return code === null ? [] : (await check({ ...settings, path, code, css: true })).diagnostics;
}

/** Without the selector, which CSS modules and other plugins change. */
function identity({ rule, foreground, background, message }: Diagnostic): string {
  return JSON.stringify([rule, foreground, background ?? message]);
}
