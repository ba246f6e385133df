import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { ESLint, Linter, Rule, SourceCode } from "eslint";
import { describe, describeElsewhere, isError, printable } from "../findings.js";
import { isComponent, languageOf } from "../languages.js";
import { CONFIG_OPTIONS, CONTRAST_OPTIONS, validateOptions } from "../options.js";
import type { ConfigOptions, ContrastOptions, Diagnostic } from "../types.js";
import { anchors } from "./anchors.js";
import { lintSync, type Linted } from "../blocking/index.js";

/** What `settings.huelint` takes. */
export type Settings = ConfigOptions & ContrastOptions;

/** An ESLint rule has one severity, so huelint's errors and warnings go to different rules. */
const RULES = {
  contrast: { severity: "error", description: "Require enough contrast where the source proves the colors" },
  "assumed-contrast": {
    severity: "warn",
    description: "Require enough contrast where the colors rest on an assumption",
  },
  invalid: { severity: "error", description: "Disallow broken colors and styles" },
  unchecked: { severity: "warn", description: "Report what could not be checked" },
} as const;

type RuleName = keyof typeof RULES;

function ruleFor(diagnostic: Diagnostic): RuleName {
  if (diagnostic.ratio === undefined) return isError(diagnostic) ? "invalid" : "unchecked";
  return isError(diagnostic) ? "contrast" : "assumed-contrast";
}

/** The rules of one pass over a file share a request. */
const results = new WeakMap<SourceCode, Linted>();

function lint({ sourceCode, settings: { huelint = {} } }: Rule.RuleContext, path: string): Linted {
  validateOptions("huelint/eslint: settings.huelint", huelint, { ...CONFIG_OPTIONS, ...CONTRAST_OPTIONS });
  const result = results.get(sourceCode) ?? lintSync({ ...(huelint as Settings), path, code: sourceCode.text });
  results.set(sourceCode, result);
  return result;
}

/** Nothing for a language that huelint does not read, or for a block that a processor has cut out of a file. */
function pathOf({ filename, physicalFilename, cwd }: Rule.RuleContext): string | undefined {
  if (/^<\w+>$/.test(filename)) return resolve(cwd, "stdin.tsx");
  return filename === physicalFilename && isComponent(languageOf(filename)) ? resolve(cwd, filename) : undefined;
}

/** Whether a comment may turn off `huelint/contrast` somewhere: it names that rule, or no rule. */
function hasDisablingComment(text: string): boolean {
  return /eslint-disable(?:-next-line|-line)?(?:[ \t]*(?:$|--)|\s*\*\/|\s[\s\w@/,-]*huelint\/contrast)/m.test(text);
}

function report(context: Rule.RuleContext, path: string, diagnostic: Diagnostic, { edits, mended }: Linted): void {
  const { sourceCode } = context;
  const applyAll: Rule.ReportFixer = (fixer) =>
    edits.map(({ start, end, text }) => fixer.replaceTextRange([start, end], text));
  // The edits go together, and must not change a color that the user has chosen to keep.
  const isAutomatic = mended.includes(diagnostic) && !hasDisablingComment(sourceCode.text);

  const suggest: Rule.SuggestionReportDescriptor[] = [];
  if (!isAutomatic && mended.includes(diagnostic) && mended.length > 1) {
    suggest.push({ messageId: "fixAll", fix: applyAll });
  }
  if (!isAutomatic && diagnostic.fix?.file === path) {
    const { span, text } = diagnostic.fix;
    suggest.push({
      messageId: "replace",
      data: { text: printable(text.trim()) },
      fix: (fixer) => fixer.replaceTextRange([span.utf16Start, span.utf16End], text),
    });
  }

  for (const [start, end] of anchors(diagnostic, path, sourceCode.text)) {
    context.report({
      loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
      messageId: "finding",
      data: { text: diagnostic.file === path ? describe(diagnostic) : describeElsewhere(diagnostic, context.cwd) },
      fix: isAutomatic ? applyAll : null,
      suggest,
    });
  }
}

function createRule(name: RuleName): Rule.RuleModule {
  return {
    meta: {
      type: "problem",
      docs: { description: RULES[name].description, recommended: true },
      fixable: name === "contrast" ? "code" : undefined,
      hasSuggestions: true,
      schema: [],
      messages: {
        finding: "{{text}}",
        replace: "Use {{text}} (may affect other text)",
        fixAll: "Fix all contrast errors in this file, the disabled ones too",
      },
    },
    create: (context) => ({
      Program() {
        const path = pathOf(context);
        if (!path) return;
        const linted = lint(context, path);
        for (const found of linted.diagnostics) if (ruleFor(found) === name) report(context, path, found, linted);
      },
    }),
  };
}

const names = Object.keys(RULES) as RuleName[];
const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };

const recommended: Linter.Config = {
  name: "huelint/recommended",
  rules: Object.fromEntries(names.map((name) => [`huelint/${name}`, RULES[name].severity])),
};

const plugin: ESLint.Plugin & { configs: { recommended: Linter.Config } } = {
  meta: { name: "huelint", version },
  rules: Object.fromEntries(names.map((name) => [name, createRule(name)])),
  configs: { recommended },
};
recommended.plugins = { huelint: plugin };

export { plugin as default, plugin as "module.exports" };
