import { relative } from "node:path";
import type { Helpers, PluginCreator, Result, Root } from "postcss";
import { describe, isError, isInstalledPackage, printable, spanIn } from "./findings.js";
import { build, check } from "./index.js";
import { EVALUATION_OPTIONS, validateOptions } from "./options.js";
import { isPreprocessorSource, isStyleAttribute, pathOf, PrintedTree } from "./printed-tree.js";
import type { Diagnostic, EvaluationOptions, Level } from "./types.js";

export interface Options extends EvaluationOptions {
  /** Report contrast findings as warnings. Default: true. */
  check?: boolean;
  level?: Level;
}

const NAME = "huelint";

const huelint: PluginCreator<Options> = (options = {}) => {
  validateOptions("huelint/postcss", options, { ...EVALUATION_OPTIONS, check: "boolean", level: "string" });
  const { check: checking = true, level, ...evaluation } = options;

  /** The text of each tree whose colors have all been evaluated. */
  const evaluated = new WeakMap<Root, string>();

  async function evaluate(root: Root, { result, stringify }: Helpers) {
    const tree = new PrintedTree(root, stringify);
    const path = pathOf(root);
    if (evaluated.get(root) === tree.code) return { tree, errors: [] };

    const built = await build({ ...evaluation, path, code: tree.code, css: true });
    addDependencies(result, path, built.dependencies);
    const errors = built.diagnostics.filter(isError);
    if (errors.length > 0) return { tree, errors };

    for (const edit of built.edits) tree.apply(edit);
    const edited = new PrintedTree(root, stringify);
    evaluated.set(root, edited.code);
    return { tree: edited, errors };
  }

  return {
    postcssPlugin: NAME,

    // Early, so that later plugins see plain CSS. An error may yet go away, as when a plugin fills in a variable.
    async Once(root, helpers) {
      if (isStyleAttribute(root) || isUncompiled(root, helpers.result)) return;
      await evaluate(root, helpers);
    },

    // Late, on what the other plugins have made of the tree.
    async OnceExit(root, helpers) {
      const { result } = helpers;
      if (isStyleAttribute(root)) return;
      if (isUncompiled(root, result)) {
        result.warn("skipped: run huelint on the CSS that the preprocessor writes", { node: root, plugin: NAME });
        return;
      }

      const path = pathOf(root);
      const { tree, errors } = await evaluate(root, helpers);
      if (errors[0]) throw toError(errors[0], tree, root);
      if (!checking) return;

      const report = await check({ path, code: tree.code, css: true, level, config: evaluation.config });
      addDependencies(result, path, report.dependencies);
      for (const diagnostic of report.diagnostics) warn(result, diagnostic, tree, path);
    },
  };
};
huelint.postcss = true;

/** Loaders keep the name `a.scss` on compiled CSS, so only a custom parser shows that it is still Sass. */
function isUncompiled(root: Root, { opts }: Result): boolean {
  return Boolean(opts.syntax ?? opts.parser) && isPreprocessorSource(root);
}

function addDependencies(result: Result, parent: string, files: string[]): void {
  const known = new Set<unknown>(
    result.messages.filter(({ type }) => type === "dependency").map(({ file }): unknown => file),
  );
  for (const file of files) {
    if (file !== parent && !known.has(file)) result.messages.push({ type: "dependency", plugin: NAME, file, parent });
  }
}

function describeElsewhere(diagnostic: Diagnostic): string {
  const { file, span } = diagnostic;
  return `${printable(relative(".", file))}:${span.line}:${span.column}: ${describe(diagnostic)}`;
}

function toError(diagnostic: Diagnostic, tree: PrintedTree, root: Root): Error {
  const span = spanIn(pathOf(root), diagnostic);
  if (!span) return root.error(describeElsewhere(diagnostic), { plugin: NAME });
  const { node, ...range } = tree.locate(span);
  return node.error(describe(diagnostic), { ...range, plugin: NAME });
}

function warn(result: Result, diagnostic: Diagnostic, tree: PrintedTree, path: string): void {
  const span = spanIn(path, diagnostic);
  const range = span && tree.locate(span);
  const file = range?.node.source?.input.file ?? diagnostic.file;
  if (isInstalledPackage(file)) return;

  const text = range ? describe(diagnostic) : describeElsewhere(diagnostic);
  const warning = result.warn(`${text} (${diagnostic.rule})`, { ...range, plugin: NAME });
  Object.assign(warning, { rule: diagnostic.rule, severity: diagnostic.severity });
}

export { huelint as default, huelint as "module.exports" };
