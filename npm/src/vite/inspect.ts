import { existsSync, realpathSync } from "node:fs";
import { check } from "../index.js";
import { isComponent, isPreprocessed, isStylesheet, languageOf } from "../languages.js";
import { isInstalledPackage, Ownership } from "../ownership.js";
import type { CheckResult, CheckSettings, Diagnostic } from "../types.js";
import { toFinding, type Finding } from "./finding.js";
import { excerptOnDisk, type Stylesheet } from "./stylesheet.js";

export interface Inspection {
  findings: Finding[];
  dependencies: string[];
}

/** The rules that judge how a text is written or what it loads, and not its contrast. */
const SOURCE_RULES = ["syntax", "invalid-color", "missing-stylesheet", "unchecked"];

/**
 * Checks a stylesheet as it lies on disk, which gives the findings of `huelint check`. Where that is not what Vite
 * compiled, because only Vite can resolve an import or read the language, the compiled text is checked.
 */
export async function inspectStylesheet(sheet: Stylesheet, settings: CheckSettings): Promise<Inspection> {
  if (isInstalledPackage(sheet.path)) return { findings: [], dependencies: [] };
  const isReadable = [isStylesheet, isComponent].some((is) => is(languageOf(sheet.path))) && existsSync(sheet.path);
  if (!isReadable || !isStylesheet(sheet.language) || sheet.hasInjectedText) return inspectCompiled(sheet, settings);

  const report = await check({ ...settings, path: sheet.path });
  if (!sawEverything(report, sheet)) return inspectCompiled(sheet, settings);

  // In a component, what else it loads and its other blocks are modules of their own.
  const isBlock = !isStylesheet(languageOf(sheet.path));
  const concernsVite = (found: Diagnostic) =>
    found.rule !== "missing-stylesheet" &&
    !isCompiledAway(found, sheet) &&
    !(isBlock && SOURCE_RULES.includes(found.rule));
  return { findings: onDisk(report.diagnostics.filter(concernsVite)), dependencies: report.dependencies };
}

/** Checks scripts and components as they lie on disk. */
export async function inspectComponents(paths: string[], settings: CheckSettings): Promise<Inspection> {
  if (paths.length === 0) return { findings: [], dependencies: [] };
  const { diagnostics, dependencies } = await check({ ...settings, paths });
  const findings = diagnostics
    .filter((found) => !isLeftToStylesheet(found))
    // Whether a component is well formed is for its compiler to say, but the user must know that it was not checked.
    .map((found): Diagnostic => (found.rule === "syntax" ? { ...found, severity: "warning" } : found));
  return { findings: onDisk(findings), dependencies };
}

/** The file of a module that is one of the user's scripts or components. */
export function componentPath(id: string): string | undefined {
  const [path = "", query = ""] = id.split("?");
  const isSource = isComponent(languageOf(path)) && !/\b(?:raw|url)\b/.test(query) && !path.startsWith("\0");
  return isSource && !isInstalledPackage(path) && existsSync(path) ? path : undefined;
}

async function inspectCompiled(sheet: Stylesheet, settings: CheckSettings): Promise<Inspection> {
  const { diagnostics, dependencies } = await check({ ...settings, path: sheet.path, code: sheet.code, css: true });
  const ownership = new Ownership(settings);
  const findings: Finding[] = [];
  let foreign = 0;
  for (const found of diagnostics.filter(({ rule }) => rule !== "missing-stylesheet")) {
    const excerpt = await ownership.placeOf(found, (place) => sheet.origin(place));
    if (excerpt) findings.push(toFinding(found, excerpt));
    else if (found.ratio !== undefined) foreign++;
  }
  // A source map does not tell which of a package's colors came from the user's variables.
  if (foreign > 0 && isPreprocessed(sheet.language)) findings.push(untracedPairs(sheet.path, foreign));
  return { findings, dependencies };
}

function untracedPairs(file: string, count: number): Finding {
  const message =
    `not reported: ${count} failing ${count === 1 ? "pair" : "pairs"} in packages or excluded files, which your ` +
    "variables may feed; huelint can trace them only if `huelint check` compiles this file as Vite does, so give " +
    "it the same `aliases` and `load-paths`, and move `additionalData` into the file (unchecked)";
  return { key: `${file}:untraced`, message, isError: false, file, frame: "" };
}

function sawEverything({ diagnostics, dependencies }: CheckResult, sheet: Stylesheet): boolean {
  const loaded = new Set([sheet.path, ...dependencies].filter(existsSync).map((file) => realpathSync(file)));
  const isGap = (found: Diagnostic) => {
    // Vite has resolved every import but the remote ones, and compiled what huelint could not.
    if (found.rule === "missing-stylesheet") return isInStyles(found) && !textOf(found).includes("//");
    const stopsCompiler = found.rule === "unchecked" || (found.rule === "syntax" && found.severity === "error");
    return stopsCompiler && isPreprocessed(sheet.language);
  };
  return !diagnostics.some(isGap) && sheet.sources().every((file) => loaded.has(realpathSync(file)));
}

/** Text that is broken as CSS may be a PostCSS plugin's syntax, such as a variable, and gone by now. */
function isCompiledAway(found: Diagnostic, sheet: Stylesheet): boolean {
  return ["invalid-color", "syntax"].includes(found.rule) && !sheet.code.includes(textOf(found));
}

/** Vite resolves imports, and hands each stylesheet and style block to the plugin with what it made of them. */
function isLeftToStylesheet(found: Diagnostic): boolean {
  return found.rule === "missing-stylesheet" || (["syntax", "invalid-color"].includes(found.rule) && isInStyles(found));
}

function isInStyles(found: Diagnostic): boolean {
  const { file, text, start } = excerptOnDisk(found);
  return isStylesheet(languageOf(file)) || text.lastIndexOf("<style", start) > text.lastIndexOf("</style", start);
}

function textOf(found: Diagnostic): string {
  const { text, start, end } = excerptOnDisk(found);
  return text.slice(start, end);
}

function onDisk(diagnostics: Diagnostic[]): Finding[] {
  return diagnostics.map((found) => toFinding(found, excerptOnDisk(found)));
}
