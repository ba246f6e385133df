// jsdom drops the colors that it does not know from the rules that scripts add. So their text is kept for the capture.

interface Rule {
  cssText: string;
}

interface Sheet {
  cssRules: ArrayLike<Rule>;
  insertRule: (this: Sheet, text: string, index?: number) => number;
  replaceSync?: (this: Sheet, text: string) => void;
}

/** By rule, or by sheet where all its text was replaced. The text holds while the DOM still gives `parsed` for it. */
type AuthoredRules = WeakMap<Rule | Sheet, { text: string; parsed: string }>;

const REGISTRY = Symbol.for("huelint.rules");

/** Does nothing without a DOM. The patched methods behave as before. */
export function keepAuthoredRules(): void {
  const scope = globalThis as { CSSStyleSheet?: { prototype: Sheet & { [REGISTRY]?: AuthoredRules } } };
  const prototype = scope.CSSStyleSheet?.prototype;
  // Some versions of jsdom share one prototype among all their windows.
  if (!prototype || prototype[REGISTRY]) return;
  const authored: AuthoredRules = new WeakMap();
  Object.defineProperty(prototype, REGISTRY, { value: authored });

  const { insertRule, replaceSync } = prototype;
  prototype.insertRule = function (...args) {
    const index = insertRule.apply(this, args);
    const rule = this.cssRules[index];
    if (rule) authored.set(rule, { text: String(args[0]), parsed: rule.cssText });
    return index;
  };
  if (!replaceSync) return;
  prototype.replaceSync = function (...args) {
    replaceSync.apply(this, args);
    authored.set(this, { text: String(args[0]), parsed: Array.from(this.cssRules, (rule) => rule.cssText).join("\n") });
  };
}
