// Lightning CSS refuses some of what it hands to a visitor, when the visitor returns it, and misreads some.
import type { Rule } from "lightningcss";

/** In places, a whole number above this is refused where a float belongs. */
const LARGEST_WHOLE_FLOAT = 2 ** 15 - 1;
/** Makes a large number a float in JavaScript, and is lost again in a float of 32 bits. */
const FRACTION = 2 ** -12;
/** Stands in for `calc(infinity)`. Browsers clamp lengths to less. */
const LARGEST_NUMBER = 2 ** 31;

/** The fields, types and properties that take an integer, and so no fraction. */
const INTEGER_NAMES = /^(line|column|source_index|index|count|integer|(flex-)?order|box-(ordinal|flex)-group)$/;

/** A copy of a tree that Lightning CSS will take back, and print as it would have printed the original. */
export function returnable<Tree>(tree: Tree): Tree {
  if (Array.isArray(tree)) return tree.map(returnable) as Tree;
  if (typeof tree !== "object" || tree === null) return tree;

  const { type, property } = tree as { type?: string; property?: string };
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(tree) as [string, unknown][]) {
    // An absent field must be left out, and not be null.
    if (value === null) continue;
    if (typeof value === "number") copy[key] = returnableNumber(value, [key, type, property]);
    else if (key === "rules") copy[key] = returnable((value as Rule[]).flatMap(returnableRules));
    else copy[key] = returnable(value);
  }
  return copy as Tree;
}

function returnableNumber(value: number, names: (string | undefined)[]): number {
  const isLarge = Math.abs(value) > LARGEST_WHOLE_FLOAT;
  if (!isLarge || names.some((name) => INTEGER_NAMES.test(name ?? ""))) return value;
  return Math.sign(value) * (Math.min(Math.abs(value), LARGEST_NUMBER) + FRACTION);
}

function returnableRules(rule: Rule): Rule[] {
  // Bundling leaves this in place of each `@import`.
  if (rule.type === "ignored") return [];
  if (rule.type !== "style") return [rule];

  // A returned selector forgets that it has a pseudo-element, so its list may be wrapped in `:is()`, where it matches
  // nothing. Apart, the rules are safe, and those that the targets allow are joined again.
  const { selectors } = rule.value;
  if (!selectors.flat().some(({ type }) => type === "pseudo-element")) return [rule];
  return selectors.map((selector) => ({ ...rule, value: { ...rule.value, selectors: [selector] } }));
}
