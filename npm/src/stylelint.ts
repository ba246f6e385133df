import type { Root } from "postcss";
import stylelint, { type Plugin, type PostcssResult, type Rule } from "stylelint";
import { describe, describeElsewhere, spanIn } from "./findings.js";
import { check } from "./index.js";
import { mend, type Mending, type TextRequest } from "./mending.js";
import { isStyleAttribute, isStylus, PrintedTree } from "./printed-tree.js";
import { RULES } from "./rules.js";
import type { ConfigOptions, ContrastOptions, Diagnostic } from "./types.js";

/** The secondary options of every rule. */
export interface Options extends ConfigOptions, ContrastOptions {
  /** Let `--fix` also apply the fixes that rest on an assumption. */
  unsafeFixes?: boolean;
}

type Linted = Mending & { diagnostics: Diagnostic[] };

/** The rules of one run share a request, unless their options differ or a fix has changed the text. */
const reports = new WeakMap<Root, Map<string, Promise<Linted>>>();

function lintOnce(root: Root, tree: PrintedTree, options: Options, result: PostcssResult): Promise<Linted> {
  const { level, nonText, config, projectTools, unsafeFixes } = options;
  const request = { ...tree.input, level, nonText: nonText || undefined, config, projectTools, unsafeFixes };
  const cache = reports.get(root) ?? new Map<string, Promise<Linted>>();
  reports.set(root, cache);
  const key = JSON.stringify(request);
  const report = cache.get(key) ?? lint(request, tree, result);
  cache.set(key, report);
  return report;
}

async function lint(request: TextRequest, tree: PrintedTree, result: PostcssResult): Promise<Linted> {
  const { diagnostics } = await check(request);
  const { fix, computeEditInfo } = result.stylelint.config ?? {};
  if (fix || computeEditInfo) {
    const silenced = diagnostics.filter((found) => isSilenced(found, tree, result));
    const mending = await mend(request, diagnostics, silenced);
    if (mending.edits.every((edit) => tree.canApply(edit))) return { diagnostics, ...mending };
  }
  return { diagnostics, edits: [], mended: [] };
}

/** Whether stylelint's settings or comments keep a finding from being fixed. */
function isSilenced(diagnostic: Diagnostic, tree: PrintedTree, result: PostcssResult): boolean {
  const { config, disabledRanges } = result.stylelint;
  const ruleName = `huelint/${diagnostic.rule}`;
  const [isOn, options] = (config?.rules?.[ruleName] ?? []) as [unknown?, { disableFix?: boolean }?];
  const span = spanIn(tree.input.path, diagnostic);
  if (!isOn || options?.disableFix || !span) return true;

  const { node, ...range } = tree.locate(span);
  const { line } = node.rangeBy(range).start;
  const ranges = config?.ignoreDisables ? [] : (disabledRanges[ruleName] ?? disabledRanges.all ?? []);
  return ranges.some(({ start, end = Infinity }) => start <= line && line <= end);
}

function hasValidOptions(result: PostcssResult, ruleName: string, primary: unknown, secondary: unknown): boolean {
  return stylelint.utils.validateOptions(
    result,
    ruleName,
    { actual: primary, possible: [true] },
    {
      actual: secondary,
      possible: {
        level: ["aa", "aaa"],
        nonText: [true, false],
        config: [(value) => typeof value === "string"],
        projectTools: [true, false],
        unsafeFixes: [true, false],
      },
      optional: true,
    },
  );
}

function createRule(name: string): Plugin {
  const ruleName = `huelint/${name}`;

  const rule: Rule<unknown, Options | undefined> = (primary, options) => async (root, result) => {
    if (!hasValidOptions(result, ruleName, primary, options)) return;
    if (isStylus(root) || isStyleAttribute(root)) return;

    const tree = new PrintedTree(root, result.opts);
    const { path } = tree.input;
    // Whoever turns on this rule wants its findings, whatever `huelint.toml` says.
    const wanted = { nonText: name === "non-text-contrast", ...options };
    const { diagnostics, edits, mended } = await lintOnce(root, tree, wanted, result);
    const fix = { node: tree.nodeOf(...edits), apply: () => edits.forEach((edit) => tree.apply(edit)) };

    for (const diagnostic of diagnostics) {
      // A finding that lies wholly in an imported file is reported when that file is linted.
      const span = diagnostic.rule === name && spanIn(path, diagnostic);
      if (!span) continue;

      stylelint.utils.report({
        ...tree.locate(span),
        result,
        ruleName,
        message: `${diagnostic.file === path ? describe(diagnostic) : describeElsewhere(diagnostic)} (${ruleName})`,
        ...(diagnostic.severity === "warning" && { severity: "warning" }),
        ...(mended.includes(diagnostic) && { fix }),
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
