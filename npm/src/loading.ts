import { applyEdits } from "./edits.js";
import { isError } from "./findings.js";
import { build, check } from "./index.js";
import { CONTRAST_OPTIONS, EVALUATION_OPTIONS, type OptionKinds } from "./options.js";
import { isInstalledPackage } from "./ownership.js";
import type { ContrastOptions, Diagnostic, Edit, EvaluationOptions } from "./types.js";

export interface LoadOptions extends EvaluationOptions, ContrastOptions {
  /** Check contrast too. Default: true. */
  check?: boolean;
  /** Let contrast errors fail the build. Default: true. */
  failOnError?: boolean;
}

export const LOAD_OPTIONS: OptionKinds = {
  ...EVALUATION_OPTIONS,
  ...CONTRAST_OPTIONS,
  check: "boolean",
  failOnError: "boolean",
};

export interface Loaded {
  code: string;
  /** The findings that must stop the build. */
  errors: Diagnostic[];
  warnings: Diagnostic[];
  dependencies: string[];
}

/** Evaluates and checks one stylesheet for a bundler that reads its files one by one, and inlines their imports itself. */
export async function load(path: string, code: string, options: LoadOptions): Promise<Loaded> {
  const { check: checking = true, failOnError = true, level, nonText, ...evaluation } = options;
  const input = { path, code, css: true };
  const built = await build({ ...evaluation, ...input });
  const broken = built.diagnostics.filter(isError);
  if (broken.length > 0) return { code, errors: broken, warnings: [], dependencies: built.dependencies };

  const evaluated = withEdits(path, code, built.edits);
  if (isInstalledPackage(path)) return { code: evaluated, errors: [], warnings: [], dependencies: built.dependencies };
  if (!checking) return { code: evaluated, errors: [], warnings: built.diagnostics, dependencies: built.dependencies };

  const { config, projectTools } = evaluation;
  const checked = await check({ level, nonText, config, projectTools, ...input });
  // Whether an import exists is for the bundler to say: it has aliases and plugins of its own.
  const findings = [...checked.diagnostics, ...built.diagnostics].filter(({ rule }) => rule !== "missing-stylesheet");
  const isFatal = (finding: Diagnostic) => failOnError && isError(finding);
  return {
    code: evaluated,
    errors: findings.filter(isFatal),
    warnings: findings.filter((finding) => !isFatal(finding)),
    dependencies: [...new Set([...built.dependencies, ...checked.dependencies])],
  };
}

/** An imported file's findings come with its importers too. The function lets each through once. */
export function firstSightings(): (finding: Diagnostic) => boolean {
  const seen = new Set<string>();
  return ({ file, span, rule, severity, foreground, background, message }) => {
    const key = JSON.stringify([file, span.start, rule, severity, foreground, background ?? message]);
    if (seen.has(key)) return false;
    seen.add(key);
    return true;
  };
}

/** The edits move lines and columns, so the text gets a source map, which the bundler joins with its own. */
function withEdits(path: string, code: string, edits: Edit[]): string {
  if (edits.length === 0) return code;
  const edited = applyEdits(code, edits);
  // The file's own map leads further back, and only one map counts.
  if (/\/\*[#@] sourceMappingURL=/.test(code)) return edited.toString();
  const map = edited.generateMap({ hires: "boundary", source: path, includeContent: true });
  return `${edited.toString()}\n/*# sourceMappingURL=${map.toUrl()} */\n`;
}
