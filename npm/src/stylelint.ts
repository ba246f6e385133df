import { createRequire } from "node:module";
import type { Document, Root } from "postcss";
import stylelint, { type Plugin, type PostcssResult, type Rule } from "stylelint";
import { describe, describeElsewhere, spanIn } from "./findings.js";
import { check } from "./index.js";
import { mend, type Mending, type TextRequest } from "./mending.js";
import { isStyleAttribute, isStylus, PrintedTree } from "./printed-tree.js";
import { RULES } from "./rules.js";
import { scriptOf, StyledScript } from "./styled-script.js";
import type { ConfigOptions, ContrastOptions, Diagnostic, Span } from "./types.js";
import { requireHost } from "./versions.js";

const host = createRequire(import.meta.url)("stylelint/package.json") as { version: string };
requireHost("stylelint", host.version, "16.15");

/** The secondary options of every rule. */
export interface Options extends ConfigOptions, ContrastOptions {
  /** Let `--fix` also apply the fixes that rest on an assumption. */
  unsafeFixes?: boolean;
}

type Tree = PrintedTree | StyledScript;
type Linted = Mending & { diagnostics: Diagnostic[] };

/** The rules of one run share a request, unless their options differ or a fix has changed the text. */
const reports = new WeakMap<Root | Document, Map<string, Promise<Linted>>>();
const scripts = new WeakMap<Document, StyledScript>();

/** The literals of a script share a tree, as one fix may change several of them. */
function treeOf(root: Root, result: PostcssResult): Tree {
  const document = scriptOf(root);
  if (!document) return new PrintedTree(root, result.opts);
  const script = scripts.get(document) ?? new StyledScript(document, result.opts);
  scripts.set(document, script);
  return script;
}

/** Where a finding touches the stylesheet or, in a script, the first of its places that lies in a literal. */
function spanOf(diagnostic: Diagnostic, tree: Tree): Span | undefined {
  const { path } = tree.input;
  if (tree instanceof PrintedTree) return spanIn(path, diagnostic);
  const places = [diagnostic, ...(diagnostic.related ?? [])];
  return places.find(({ file, span }) => file === path && tree.literalAt(span.utf16Start))?.span;
}

function lintOnce(root: Root | Document, tree: Tree, options: Options, result: PostcssResult): Promise<Linted> {
  const { level, nonText, config, projectTools, unsafeFixes } = options;
  const request = { ...tree.input, level, nonText: nonText || undefined, config, projectTools, unsafeFixes };
  const cache = reports.get(root) ?? new Map<string, Promise<Linted>>();
  reports.set(root, cache);
  const key = JSON.stringify(request);
  const report = cache.get(key) ?? lint(request, tree, result);
  cache.set(key, report);
  return report;
}

async function lint(request: TextRequest, tree: Tree, result: PostcssResult): Promise<Linted> {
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
function isSilenced(diagnostic: Diagnostic, tree: Tree, result: PostcssResult): boolean {
  const { config, disabledRanges } = result.stylelint;
  const ruleName = `huelint/${diagnostic.rule}`;
  const [isOn, options] = (config?.rules?.[ruleName] ?? []) as [unknown?, { disableFix?: boolean }?];
  const span = spanOf(diagnostic, tree);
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

    const tree = treeOf(root, result);
    const { path } = tree.input;
    // Whoever turns on this rule wants its findings, whatever `huelint.toml` says.
    const wanted = { nonText: name === "non-text-contrast", ...options };
    const { diagnostics, edits, mended } = await lintOnce(scriptOf(root) ?? root, tree, wanted, result);
    const fix = { node: tree.nodeOf(...edits), apply: () => edits.forEach((edit) => tree.apply(edit)) };

    for (const diagnostic of diagnostics) {
      // A finding that lies wholly in an imported file is reported when that file is linted.
      const span = diagnostic.rule === name && spanOf(diagnostic, tree);
      if (!span) continue;
      if (tree instanceof StyledScript && tree.literalAt(span.utf16Start) !== root) continue;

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
