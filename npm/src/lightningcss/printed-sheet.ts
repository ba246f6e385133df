import type { Rule, TokenOrValue } from "lightningcss";
import { applyEdits } from "../edits.js";
import type { Edit } from "../types.js";
import { returnable } from "./returnable.js";
import { print } from "./syntax.js";
import { valuesIn, type Value } from "./values.js";

/** The printer tells no offsets. So each value is printed between marks, which are then taken out of the text. */
const MARKED = /__huelint-start-(\d+)__(.*?)__huelint-end__/gs;

export interface Changes {
  /** The new text of each value that changes, by its key. */
  replacements: Map<string, string>;
  /** The rules to add at the top level. */
  addedRules: string;
}

/** Lightning CSS's rules printed for huelint, with the way back from offsets in that text to the values. */
export class PrintedSheet {
  readonly code: string;
  readonly #ranges: { value: Value; start: number; end: number }[] = [];

  /** The values with the keys in `omitted` are printed as empty. */
  constructor(rules: Rule[], omitted = new Set<string>()) {
    const marked = returnable({ rules }).rules;
    const values = valuesIn(marked);
    for (const [index, { key, tokens }] of values.entries()) {
      if (omitted.has(key)) tokens.length = 0;
      tokens.unshift(ident(`__huelint-start-${index}__`));
      tokens.push(ident("__huelint-end__"));
    }

    let removed = 0;
    this.code = print(marked).replace(MARKED, (match, index: string, text: string, offset: number) => {
      const start = offset - removed;
      this.#ranges.push({ value: values[Number(index)]!, start, end: start + text.length });
      removed += match.length - text.length;
      return text;
    });
  }

  keys(): string[] {
    return this.#ranges.map(({ value }) => value.key);
  }

  valueAt(offset: number): Value | undefined {
    return this.#ranges.find(({ start, end }) => start <= offset && offset <= end)?.value;
  }

  /**
   * What edits mean for the tree. They must be in order. One that only respells a color that Lightning CSS has parsed
   * is left out, as its printer would undo that.
   */
  changesBy(edits: Edit[]): Changes {
    const replacements = new Map<string, string>();
    const pending = [...edits];
    const outside: Edit[] = [];
    for (const { value, start, end } of this.#ranges) {
      outside.push(...takeWhile(pending, (edit) => edit.start < start));
      const own = takeWhile(pending, (edit) => edit.end <= end);
      if (own.length === 0) continue;
      const shifted = own.map((edit) => ({ start: edit.start - start, end: edit.end - start, text: edit.text }));
      replacements.set(value.key, withWholePercentages(applyEdits(this.code.slice(start, end), shifted).toString()));
    }
    const insertions = [...outside, ...pending].filter(({ start, end }) => start === end);
    return { replacements, addedRules: insertions.map(({ text }) => text).join("\n") };
  }
}

function ident(value: string): TokenOrValue {
  return { type: "token", value: { type: "ident", value } };
}

function takeWhile(edits: Edit[], isWanted: (edit: Edit) => boolean): Edit[] {
  const count = edits.findIndex((edit) => !isWanted(edit));
  return edits.splice(0, count < 0 ? edits.length : count);
}

/** A token that has been through JavaScript forgets that it was whole, and `50%` is printed as `50.0%`. */
function withWholePercentages(css: string): string {
  return css.replace(/("(?:\\.|[^"\\])*")|\.0%/g, (_match, string?: string) => string ?? "%");
}
