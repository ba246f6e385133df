import type { PluginCreator, Result, Root } from "postcss";
import { describe, describeElsewhere, isError, spanIn } from "./findings.js";
import { build, check } from "./index.js";
import { isPreprocessed } from "./languages.js";
import { CONTRAST_OPTIONS, EVALUATION_OPTIONS, validateOptions } from "./options.js";
import { Ownership } from "./ownership.js";
import { isStyleAttribute, isStylus, languageOfTree, pathOf, PrintedTree } from "./printed-tree.js";
import type { ContrastOptions, Diagnostic, EvaluationOptions } from "./types.js";

export interface Options extends EvaluationOptions, ContrastOptions {
  /** Report contrast findings as warnings. Default: true. */
  check?: boolean;
}

const NAME = "huelint";

const huelint: PluginCreator<Options> = (options = {}) => {
  validateOptions("huelint/postcss", options, { ...EVALUATION_OPTIONS, ...CONTRAST_OPTIONS, check: "boolean" });
  const { check: checking = true, level, nonText, ...evaluation } = options;

  /** The text of each tree whose colors have all been evaluated. */
  const evaluated = new WeakMap<Root, string>();

  async function evaluate(root: Root, result: Result) {
    const tree = new PrintedTree(root);
    const path = pathOf(root);
    if (evaluated.get(root) === tree.code) return { tree, errors: [] };

    const built = await build({ ...evaluation, ...tree.input });
    addDependencies(result, path, built.dependencies);
    const errors = built.diagnostics.filter(isError);
    if (errors.length > 0) return { tree, errors };

    for (const edit of built.edits) tree.apply(edit);
    const edited = new PrintedTree(root);
    evaluated.set(root, edited.code);
    return { tree: edited, errors };
  }

  async function report(tree: PrintedTree, result: Result) {
    const { path } = tree.input;
    const settings = { level, nonText, config: evaluation.config, projectTools: evaluation.projectTools };
    const { diagnostics, dependencies } = await check({ ...settings, ...tree.input });
    addDependencies(result, path, dependencies);

    const ownership = new Ownership(settings);
    for (const diagnostic of diagnostics) {
      const owned = await ownership.placeOf(diagnostic, ({ file, span }) => {
        const range = file === path ? tree.locate(span) : undefined;
        const inlinedFrom = range?.node.source?.input.file;
        return { file: inlinedFrom ?? file, range };
      });
      if (!owned) continue;
      const span = spanIn(path, diagnostic);
      const range = owned.range ?? (span && tree.locate(span));
      const text = range ? describe(diagnostic) : describeElsewhere(diagnostic);
      const warning = result.warn(`${text} (${diagnostic.rule})`, { ...range, plugin: NAME });
      Object.assign(warning, { rule: diagnostic.rule, severity: diagnostic.severity });
    }
  }

  return {
    postcssPlugin: NAME,

    // Early, so that later plugins see plain CSS. An error may yet go away, as when a plugin fills in a variable.
    async Once(root, { result }) {
      if (!isStyleAttribute(root) && !isUncompiled(root, result)) await evaluate(root, result);
    },

    // Late, on what the other plugins have made of the tree.
    async OnceExit(root, { result }) {
      if (isStyleAttribute(root)) return;
      if (!isUncompiled(root, result)) {
        const { tree, errors } = await evaluate(root, result);
        if (errors[0]) throw toError(errors[0], tree, root);
        if (checking) await report(tree, result);
      } else if (checking && !isStylus(root)) {
        // Its colors are left alone: which are the preprocessor's, only the compiler can tell.
        await report(new PrintedTree(root, result.opts), result);
      } else {
        result.warn("skipped: run huelint on the CSS that the preprocessor writes", { node: root, plugin: NAME });
      }
    },
  };
};
huelint.postcss = true;

/** Loaders keep the name `a.scss` on compiled CSS, so only a custom parser shows that it is still Sass. */
function isUncompiled(root: Root, { opts }: Result): boolean {
  return Boolean(opts.syntax ?? opts.parser) && (isPreprocessed(languageOfTree(root)) || isStylus(root));
}

function addDependencies(result: Result, parent: string, files: string[]): void {
  const known = new Set<unknown>(
    result.messages.filter(({ type }) => type === "dependency").map(({ file }): unknown => file),
  );
  for (const file of files) {
    if (file !== parent && !known.has(file)) result.messages.push({ type: "dependency", plugin: NAME, file, parent });
  }
}

function toError(diagnostic: Diagnostic, tree: PrintedTree, root: Root): Error {
  const span = spanIn(pathOf(root), diagnostic);
  if (!span) return root.error(describeElsewhere(diagnostic), { plugin: NAME });
  const { node, ...range } = tree.locate(span);
  return node.error(describe(diagnostic), { ...range, plugin: NAME });
}

export { huelint as default, huelint as "module.exports" };
