import type { Location2, Rule } from "lightningcss";
import { returnable } from "./returnable.js";
import { parseRules } from "./syntax.js";
import { locOf } from "./values.js";

/** No rule may come before the first of these, and other visitors tend to remove the rest. */
const NO_HOSTS = ["import", "namespace", "layer-statement", "ignored", "unknown", "custom", "custom-media"];

/**
 * The rules that huelint adds. A visitor can add them only by returning them with a rule that is there, their host.
 * They set only huelint's own properties, so any place at the top level will do.
 */
export class Insertion {
  #css: string;
  readonly #host?: Rule;

  constructor(css: string, topLevel: Rule[]) {
    this.#css = css;
    if (!css) return;
    // The smallest has least to lose in being returned.
    const hosts = topLevel.filter(({ type }) => !NO_HOSTS.includes(type));
    const sized = hosts.map((rule) => ({ rule, size: JSON.stringify(rule).length }));
    this.#host = sized.sort((a, b) => a.size - b.size)[0]?.rule;
  }

  /** The host and the added rules, if this is the host. */
  after(rule: Rule): Rule[] | undefined {
    const loc = this.#host && locOf(this.#host);
    if (!this.#css || !loc || JSON.stringify(locOf(rule)) !== JSON.stringify(loc)) return undefined;
    const added = parseRules(this.#css);
    this.#css = "";
    moveTo(added, loc);
    return [...returnable({ rules: [rule] }).rules, ...added];
  }

  requireDone(): void {
    if (!this.#css) return;
    throw new Error(
      "[huelint] the visitor found no rule to put the colors of each theme after; use resolver() instead",
    );
  }
}

/** A source map must not send the rules to the lines that they had in their own text. */
function moveTo(tree: unknown, loc: Location2): void {
  if (typeof tree !== "object" || tree === null) return;
  if ("loc" in tree) tree.loc = loc;
  for (const child of Object.values(tree)) moveTo(child, loc);
}
