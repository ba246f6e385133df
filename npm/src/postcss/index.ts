import type { PluginCreator, Result, Root } from "postcss";
import { isError, spanIn } from "../findings.js";
import { build, check } from "../index.js";
import { isPreprocessed } from "../languages.js";
import { CONTRAST_OPTIONS, EVALUATION_OPTIONS, validateOptions } from "../options.js";
import { isInstalledPackage, Ownership } from "../ownership.js";
import { isStyleAttribute, isStylus, languageOfTree, pathOf, PrintedTree } from "../printed-tree.js";
import { beforeVueScoping } from "../scoping.js";
import type { BuildResult, ContrastOptions, Diagnostic, EvaluationOptions } from "../types.js";
import { dependOnFiles, dependOnProject } from "./dependencies.js";
import { traceError, traceFindings } from "./preprocessed.js";
import { inSource, toError, warn, type Finding } from "./reporting.js";

export interface Options extends EvaluationOptions, ContrastOptions {
  /** Report contrast findings as warnings. Default: true. */
  check?: boolean;
  /** Throw if a finding is an error, so that the build fails. Default: false. */
  failOnError?: boolean;
}

const NAME = "huelint";
const OPTIONS = { ...EVALUATION_OPTIONS, ...CONTRAST_OPTIONS, check: "boolean", failOnError: "boolean" } as const;
const VARIABLE = /\bvar\(/i;

const huelint: PluginCreator<Options> = (options = {}) => {
  validateOptions("huelint/postcss", options, OPTIONS);
  const { check: checking = true, failOnError = false, level, nonText, ...evaluation } = options;
  const settings = { level, nonText, config: evaluation.config, projectTools: evaluation.projectTools };

  /** The text of each tree whose colors have all been evaluated. */
  const evaluated = new WeakMap<Root, string>();

  async function evaluate(root: Root, result: Result) {
    const tree = new PrintedTree(root);
    const path = pathOf(root);
    if (evaluated.get(root) === tree.code) return { tree, errors: [] };

    const built = await build({ ...evaluation, ...tree.input });
    dependOnFiles(result, path, built.dependencies);
    const errors = built.diagnostics.filter(isError);
    if (errors.length > 0) return { tree, errors };

    // Only then, as the host builds such a stylesheet again after every change in the project.
    if (built.edits.some(({ start, end }) => VARIABLE.test(tree.code.slice(start, end)))) dependOnProject(result, path);
    for (const finding of warningsOnEdits(built, tree)) warn(result, finding);
    for (const edit of beforeVueScoping(built.edits, result.opts.from ?? "", tree.code)) tree.apply(edit);
    const edited = new PrintedTree(root);
    evaluated.set(root, edited.code);
    return { tree: edited, errors };
  }

  async function brokenColor(error: Diagnostic, tree: PrintedTree): Promise<Finding> {
    const traced = await traceError(tree.input.path, error, evaluation);
    return traced ? inSource(traced) : inTree(error, tree);
  }

  async function inspect(tree: PrintedTree, result: Result): Promise<Finding[]> {
    const { path, css: isPlainCss } = tree.input;
    const { diagnostics, dependencies } = await check({ ...settings, ...tree.input });
    dependOnFiles(result, path, dependencies);
    // A cached pass must not outlive a new value of a token.
    if (failOnError && VARIABLE.test(tree.code)) dependOnProject(result, path);

    const traced = isPlainCss ? await traceFindings(path, diagnostics, settings) : undefined;
    const findings = traced?.inSource.map(inSource) ?? [];
    const ownership = new Ownership(settings);
    for (const diagnostic of traced?.untraced ?? diagnostics) {
      const owned = await ownership.placeOf(diagnostic, ({ file, span }) => {
        const range = file === path ? tree.locate(span) : undefined;
        const inlinedFrom = range?.node.source?.input.file;
        return { file: inlinedFrom ?? file, range };
      });
      if (owned) findings.push(owned.range ? { diagnostic, range: owned.range } : inTree(diagnostic, tree));
    }
    return findings;
  }

  function report(findings: Finding[], root: Root, result: Result): void {
    const isFatal = ({ diagnostic }: Finding) => failOnError && isError(diagnostic);
    for (const finding of findings) if (!isFatal(finding)) warn(result, finding);
    const [first, ...others] = findings.filter(isFatal);
    if (first) throw toError([first, ...others], root);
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
        if (errors[0]) throw toError([await brokenColor(errors[0], tree)], root);
        if (checking) report(await inspect(tree, result), root, result);
      } else if (checking && !isStylus(root)) {
        // Its colors are left alone: which are the preprocessor's, only the compiler can tell.
        report(await inspect(new PrintedTree(root, result.opts), result), root, result);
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

/** Such as a target that `readable()` missed. The text that is checked later no longer has the call. */
function warningsOnEdits({ diagnostics, edits }: BuildResult, tree: PrintedTree): Finding[] {
  const isEdited = ({ file, span }: Diagnostic) =>
    edits.some((edit) => edit.file === file && edit.start < span.utf16End && span.utf16Start < edit.end);
  return diagnostics
    .filter(isEdited)
    .map((diagnostic) => inTree(diagnostic, tree))
    .filter(({ range }) => !isInstalledPackage(range?.node.source?.input.file ?? ""));
}

function inTree(diagnostic: Diagnostic, tree: PrintedTree): Finding {
  const span = spanIn(tree.input.path, diagnostic);
  return { diagnostic, range: span && tree.locate(span) };
}

export { huelint as default, huelint as "module.exports" };
