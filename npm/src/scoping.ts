// The rules that huelint adds for themes must match the page's own elements, also where the host scopes a stylesheet.
// huelint sees only the file's name, and not how far the host has got.
import postcss from "postcss";
import type { Edit } from "./types.js";

/** For a CSS module whose classes have been renamed already. Nothing is left to read `:global()` there. */
export function afterModuleScoping(edits: Edit[]): Edit[] {
  return withAddedSelectors(edits, unwrapGlobals);
}

/** For a `<style scoped>` that Vue has yet to scope. `id` is the module's, with its query. */
export function beforeVueScoping(edits: Edit[], id: string, code: string): Edit[] {
  const scope = /\?vue&.*\bscoped=(\w+)/.exec(id)?.[1];
  if (!scope || code.includes(`[data-v-${scope}]`)) return edits;
  return withAddedSelectors(edits, (selector) => `:global(${selector})`);
}

function withAddedSelectors(edits: Edit[], change: (selector: string) => string): Edit[] {
  return edits.map((edit) => {
    const addsRules = edit.start === edit.end && edit.text.includes("{");
    if (!addsRules) return edit;
    const added = postcss.parse(edit.text);
    added.walkRules((rule) => {
      rule.selectors = rule.selectors.map(change);
    });
    return { ...edit, text: added.toString() };
  });
}

function unwrapGlobals(selector: string): string {
  /** For each bracket that is open, whether it is that of a `:global()`. */
  const open: boolean[] = [];
  return selector.replace(/\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?::global)?\(|\)/g, (token) => {
    if (token === ")") return open.pop() ? "" : token;
    if (token === "(" || token === ":global(") open.push(token === ":global(");
    return token === ":global(" ? "" : token;
  });
}
