// Whatever a visitor returns is rebuilt from JavaScript objects, with losses: a returned stylesheet is no longer a CSS
// module, for one. So this visitor only reads the stylesheet, and returns just the declarations and rules that change.
import {
  composeVisitors,
  type CustomAtRules,
  type Declaration,
  type Location2,
  type Rule,
  type StyleSheet,
  type Visitor,
  type VisitorFunction,
} from "lightningcss";
import { EVALUATION_OPTIONS, validateOptions } from "../options.js";
import type { EvaluationOptions } from "../types.js";
import { Evaluation } from "./evaluation.js";
import { Insertion } from "./insertion.js";
import { returnable } from "./returnable.js";
import { hasTokens, locOf, valuesIn } from "./values.js";

export interface VisitorOptions extends Omit<EvaluationOptions, "to"> {
  /** Gets each warning about a color as a line of text. Default: prints it. */
  onWarning?: (message: string) => void;
}

/** Lightning CSS chooses the notation of each color that it prints, so `to` would have no effect. */
const OPTIONS = Object.fromEntries(Object.entries(EVALUATION_OPTIONS).filter(([name]) => name !== "to"));

/** Where the visitor is composed with itself, the first one does the work. */
const taken = new WeakSet<StyleSheet>();

/** A visitor that evaluates huelint's colors. */
export function visitor<Rules extends CustomAtRules>(options: VisitorOptions = {}): VisitorFunction<Rules> {
  validateOptions("huelint/lightningcss visitor()", options, { ...OPTIONS, onWarning: "function" });
  requireVisitorFunctions();
  const { onWarning = console.warn, ...settings } = options;

  return ({ addDependency }): Visitor<Rules> => {
    let evaluation: Evaluation | undefined;
    let insertion: Insertion | undefined;
    /** That of the rule whose declarations come next. */
    let loc: Location2 | undefined;

    return {
      StyleSheet(stylesheet) {
        if (taken.has(stylesheet)) return;
        taken.add(stylesheet);
        evaluation = new Evaluation(stylesheet, settings);
        insertion = new Insertion(evaluation.changes.addedRules, stylesheet.rules);
        for (const filePath of evaluation.dependencies) addDependency({ type: "file", filePath });
        for (const warning of evaluation.warnings) onWarning(warning);
      },
      Rule(rule: Rule) {
        loc = locOf(rule);
        return evaluation && withChanges(headOf(rule), evaluation) && withChanges(rule, evaluation);
      },
      Declaration: (declaration) => evaluation && withChanges(declaration, evaluation, loc),
      DeclarationExit: (declaration) => evaluation && withLateChange(declaration, evaluation, loc),
      RuleExit: (rule: Rule) => insertion?.after(rule),
      StyleSheetExit: () => insertion?.requireDone(),
    };
  };
}

/** A changed copy, if any value in the node changes. */
function withChanges<Node>(node: Node, { changes }: Evaluation, loc?: Location2): Node | undefined {
  const copy = returnable(node);
  const changed = valuesIn(copy, loc).filter(({ key }) => changes.replacements.has(key));
  for (const value of changed) value.replace(changes.replacements.get(value.key)!);
  return changed.length > 0 ? copy : undefined;
}

function withLateChange(declaration: Declaration, evaluation: Evaluation, loc?: Location2): Declaration | undefined {
  if (!hasTokens(declaration)) return undefined;
  const copy = returnable(declaration);
  const [value] = valuesIn(copy, loc);
  if (!value || evaluation.isSettled(value.key)) return undefined;

  const css = evaluation.evaluateLate(declaration, loc);
  if (css === undefined) return undefined;
  value.replace(css);
  return copy;
}

/** A rule without the parts that are visited by themselves. What is left may be a style query, or descriptors. */
function headOf(rule: Rule): object {
  if (!("value" in rule)) return rule;
  return { ...rule, value: { ...rule.value, rules: null, declarations: null, keyframes: null } };
}

/** Older versions ignore a visitor that is a function, without a word. They export no version number to ask for. */
function requireVisitorFunctions(): void {
  if (typeof composeVisitors([() => ({}), {}]) === "function") return;
  throw new Error("huelint's visitor needs lightningcss 1.32 or later; upgrade it, or use resolver() instead");
}
