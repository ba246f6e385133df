import { isInstalledPackage } from "../findings.js";
import { check } from "../index.js";
import type { CheckSettings, Diagnostic } from "../types.js";
import { toFinding, type Finding } from "./finding.js";
import { excerptOnDisk, type Excerpt, type Stylesheet } from "./stylesheet.js";

export interface Inspection {
  findings: Finding[];
  dependencies: string[];
}

/**
 * Checks a stylesheet. Plain CSS is checked as it lies on disk, so that comments, excludes and the baseline
 * work as they do in `huelint check`. A preprocessor's language is checked as compiled.
 */
export async function inspect(sheet: Stylesheet, settings: CheckSettings): Promise<Inspection> {
  if (isInstalledPackage(sheet.path)) return { findings: [], dependencies: [] };

  if (!sheet.isPlainFile) {
    const { diagnostics, dependencies } = await check({ ...settings, path: sheet.path, code: sheet.code, css: true });
    return { findings: toFindings(diagnostics, (diagnostic) => sheet.origin(diagnostic)), dependencies };
  }

  const own = await check({ ...settings, path: sheet.path });
  // Imports that only Vite can resolve, such as those through an alias.
  const unseen = sheet
    .sources()
    .filter(
      (file) =>
        file.endsWith(".css") && file !== sheet.path && !isInstalledPackage(file) && !own.dependencies.includes(file),
    );
  const reports = unseen.length > 0 ? [own, await check({ ...settings, paths: unseen })] : [own];
  const diagnostics = reports.flatMap((report) => report.diagnostics).filter((found) => !isCompiledAway(found, sheet));
  return {
    findings: toFindings(diagnostics, excerptOnDisk),
    dependencies: reports.flatMap(({ dependencies }) => dependencies),
  };
}

/** Text that is broken as CSS may be a PostCSS plugin's syntax, such as a variable, and gone by now. */
function isCompiledAway(diagnostic: Diagnostic, sheet: Stylesheet): boolean {
  if (diagnostic.rule !== "invalid-color" && diagnostic.rule !== "syntax") return false;
  const { text, start, end } = excerptOnDisk(diagnostic);
  return !sheet.code.includes(text.slice(start, end));
}

function toFindings(diagnostics: Diagnostic[], locate: (diagnostic: Diagnostic) => Excerpt): Finding[] {
  return diagnostics
    .filter(({ rule }) => rule !== "missing-stylesheet") // Vite resolves imports, and reports those that it cannot.
    .map((diagnostic) => toFinding(diagnostic, locate(diagnostic)))
    .filter(({ file }) => !isInstalledPackage(file));
}
