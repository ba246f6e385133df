// Lightning CSS has no parser or printer in JavaScript, but a visitor can take a tree out of `transform()`, or put one in.
import { transform, type Rule, type TokenOrValue, type Visitor } from "lightningcss";
import { returnable } from "./returnable.js";

const GLOBAL_MARK = "__huelint-global__";

/** It uses up the rules, which must be a `returnable` copy. */
export function print(rules: Rule[]): string {
  markGlobals(rules);
  const css = visit("", { StyleSheet: (stylesheet) => ({ ...stylesheet, rules }) });
  return css.replaceAll(`:where(.${GLOBAL_MARK}, `, ":global(");
}

export function parseRules(css: string): Rule[] {
  let rules: Rule[] = [];
  visit(css, {
    StyleSheet(stylesheet) {
      rules = stylesheet.rules;
    },
  });
  return returnable(rules);
}

export function parseTokens(css: string): TokenOrValue[] {
  const [rule] = parseRules(`@tokens {${css}}`);
  return (rule?.type === "unknown" && rule.value.block) || [];
}

/** The printer drops `:global()`, which huelint needs to tell the page's themes from a CSS module's own. */
function markGlobals(tree: unknown): void {
  if (typeof tree !== "object" || tree === null) return;
  if ("kind" in tree && tree.kind === "global" && "selector" in tree) {
    Object.assign(tree, { kind: "where", selectors: [[{ type: "class", name: GLOBAL_MARK }], tree.selector] });
    return;
  }
  for (const child of Object.values(tree)) markGlobals(child);
}

function visit(css: string, visitor: Visitor<never>): string {
  // As a module, so that `:global()` is parsed. A returned stylesheet is printed as plain CSS all the same.
  return transform({ filename: "", code: Buffer.from(css), cssModules: true, visitor }).code.toString();
}
