// Lightning CSS cannot parse huelint's functions, so they are always in a value that it has kept as a list of tokens.
import type { Declaration, Location2, Rule, TokenOrValue } from "lightningcss";
import { parseTokens } from "./syntax.js";

export type TokenDeclaration = Extract<Declaration, { property: "custom" | "unparsed" }>;

export interface Value {
  /** Tells the value again when a visitor meets it, in another copy of the tree. */
  key: string;
  tokens: TokenOrValue[];
  /** Where the innermost rule round it starts. Declarations have no position. */
  loc?: Location2;
  /** Changes the value in its tree. */
  replace(css: string): void;
}

export function hasTokens(node: object): node is TokenDeclaration {
  const { property } = node as Partial<Declaration>;
  return (property === "custom" || property === "unparsed") && "value" in node;
}

export function locOf(node: object): Location2 | undefined {
  return (node as Partial<Extract<Rule, { type: "style" }>>).value?.loc;
}

/** The token lists in a tree that has been made `returnable`. */
export function valuesIn(tree: unknown, outerLoc?: Location2, found: Value[] = []): Value[] {
  if (typeof tree !== "object" || tree === null) return found;

  const loc = locOf(tree) ?? outerLoc;
  const tokens = hasTokens(tree) ? tree.value.value : otherTokensOf(tree);
  if (!tokens) {
    for (const child of Object.values(tree)) valuesIn(child, loc, found);
    return found;
  }
  const replace = (css: string) => {
    if (hasTokens(tree)) replaceDeclaration(tree, css);
    else tokens.splice(0, tokens.length, ...parseTokens(css));
  };
  found.push({ key: JSON.stringify([loc, tree]), tokens, loc, replace });
  return found;
}

/** The block of an unknown at-rule, an `initial-value`, or a descriptor such as `override-colors`. */
function otherTokensOf(node: object): TokenOrValue[] | undefined {
  const { type, value } = node as { type?: string; value?: { block?: unknown; value?: unknown } };
  const lists: Record<string, unknown> = { unknown: value?.block, "token-list": value, custom: value?.value };
  const tokens = lists[type ?? ""];
  return Array.isArray(tokens) ? (tokens as TokenOrValue[]) : undefined;
}

/** A `raw` declaration is parsed anew, so Lightning CSS knows the result as a color, and can lower and minify it. */
function replaceDeclaration(declaration: TokenDeclaration, raw: string): void {
  Object.assign(declaration, { property: nameOf(declaration), raw });
  Reflect.deleteProperty(declaration, "value");
}

function nameOf(declaration: TokenDeclaration): string {
  if (declaration.property === "custom") return declaration.value.name;
  // The package's types call this field `vendorPrefix`.
  const id: { property: string; vendor_prefix?: string[] } = declaration.value.propertyId;
  const [prefix = "none"] = id.vendor_prefix ?? [];
  return prefix === "none" ? id.property : `-${prefix}-${id.property}`;
}
