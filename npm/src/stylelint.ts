import postcss, { type Root } from "postcss";
import stylelint, { type Plugin, type PostcssResult, type Rule } from "stylelint";
import { describe, spanIn } from "./findings.js";
import { check } from "./index.js";
import { isPreprocessorSource, isStyleAttribute, pathOf, PrintedTree } from "./printed-tree.js";
import { RULES } from "./rules.js";
import type { CheckResult, ConfigOptions, Diagnostic, Edit, Level } from "./types.js";

/** The secondary options of every rule. */
export interface Options extends ConfigOptions {
  level?: Level;
}

/** The rules of one run share a request, unless their options differ or a fix has changed the text. */
const reports = new WeakMap<Root, Map<string, Promise<CheckResult>>>();

function checkOnce(root: Root, code: string, { level, config }: Options, fix: boolean): Promise<CheckResult> {
  const cache = reports.get(root) ?? new Map<string, Promise<CheckResult>>();
  reports.set(root, cache);
  const key = JSON.stringify([level, config, fix, code]);
  const report = cache.get(key) ?? check({ path: pathOf(root), code, css: true, level, config, fix });
  cache.set(key, report);
  return report;
}

/** The verified edit that mends a finding. A suggestion that huelint holds unsafe has none. */
function editFor({ fix }: Diagnostic, { edits = [] }: CheckResult): Edit | undefined {
  return (
    fix &&
    edits.find(({ file, start, end }) => file === fix.file && start < fix.span.utf16End && fix.span.utf16Start < end)
  );
}

function hasValidOptions(result: PostcssResult, ruleName: string, primary: unknown, secondary: unknown): boolean {
  return stylelint.utils.validateOptions(
    result,
    ruleName,
    { actual: primary, possible: [true] },
    {
      actual: secondary,
      possible: { level: ["aa", "aaa"], config: [(value) => typeof value === "string"] },
      optional: true,
    },
  );
}

function createRule(name: string): Plugin {
  const ruleName = `huelint/${name}`;

  const rule: Rule<unknown, Options | undefined> = (primary, options) => async (root, result) => {
    if (!hasValidOptions(result, ruleName, primary, options)) return;
    if (isPreprocessorSource(root) || isStyleAttribute(root)) return;

    const { fix, computeEditInfo } = result.stylelint.config ?? {};
    const tree = new PrintedTree(root, postcss.stringify);
    const report = await checkOnce(root, tree.code, options ?? {}, Boolean(fix || computeEditInfo));

    for (const diagnostic of report.diagnostics) {
      // A finding that lies wholly in an imported file is reported when that file is linted.
      const span = diagnostic.rule === name && spanIn(pathOf(root), diagnostic);
      if (!span) continue;

      const edit = editFor(diagnostic, report);
      stylelint.utils.report({
        ...tree.locate(span),
        result,
        ruleName,
        message: `${describe(diagnostic)} (${ruleName})`,
        ...(diagnostic.severity === "warning" && { severity: "warning" }),
        ...(edit && { fix: { node: tree.nodeOf(edit), apply: () => tree.apply(edit) } }),
      });
    }
  };
  rule.ruleName = ruleName;
  rule.messages = {};
  rule.meta = { url: "", fixable: true };
  return stylelint.createPlugin(ruleName, rule);
}

const plugins: Plugin[] = RULES.map(createRule);

export { plugins as default, plugins as "module.exports" };
