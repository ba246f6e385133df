import { resolve } from "node:path";
import type { Location2, Rule, StyleSheet } from "lightningcss";
import { buildSync } from "../blocking/index.js";
import { describe, describeElsewhere, isError } from "../findings.js";
import type { BuildResult, Diagnostic, EvaluationOptions } from "../types.js";
import { PrintedSheet, type Changes } from "./printed-sheet.js";
import { parseRules } from "./syntax.js";
import type { TokenDeclaration } from "./values.js";

/** What huelint makes of one stylesheet. It needs all of it, as a function depends on the themes that other rules set. */
export class Evaluation {
  readonly changes: Changes;
  readonly warnings: string[];
  readonly dependencies: string[];
  readonly #path: string;
  readonly #sources: string[];
  readonly #options: EvaluationOptions;
  /** The keys of the values that need no second look. */
  readonly #settled: Set<string>;
  readonly #builtCode: string;

  constructor({ rules, sources }: StyleSheet, options: EvaluationOptions) {
    this.#path = resolve(sources[0] || "stdin.css");
    this.#sources = sources;
    this.#options = options;

    // Another visitor may yet mend a broken value, as by filling in a function of its own. Such a value has to wait.
    const waiting = new Set<string>();
    let sheet = new PrintedSheet(rules);
    let built = this.#build(sheet.code);
    while (built.code === null) {
      const errors = built.diagnostics.filter(isError);
      const keys = errors.flatMap((error) => this.#valueOf(error, sheet)?.key ?? []).filter((key) => !waiting.has(key));
      if (keys.length === 0) throw new Error(errors.map((error) => this.#describeIn(sheet, error)).join("\n"));
      for (const key of keys) waiting.add(key);
      sheet = new PrintedSheet(rules, waiting);
      built = this.#build(sheet.code);
    }

    this.changes = sheet.changesBy(built.edits);
    this.warnings = built.diagnostics.map((warning) => this.#describeIn(sheet, warning));
    this.dependencies = built.dependencies;
    this.#settled = new Set(sheet.keys().filter((key) => !waiting.has(key)));
    this.#builtCode = built.code;
  }

  isSettled(key: string): boolean {
    return this.#settled.has(key);
  }

  /** The new value of a declaration that had to wait, or that another visitor wrote. `loc` is its rule's. */
  evaluateLate(declaration: TokenDeclaration, loc?: Location2): string | undefined {
    const sheet = new PrintedSheet([ruleWith(declaration)]);
    // Most need nothing, which is quicker to find out without the rest of the stylesheet.
    const alone = this.#build(sheet.code);
    if (alone.code === sheet.code) return undefined;

    const offset = this.#builtCode.length;
    const built = this.#build(this.#builtCode + sheet.code);
    const error = built.diagnostics.find(isError);
    if (error) throw new Error(this.#lineAt(loc, describe(error)));
    const { replacements, addedRules } = sheet.changesBy(
      built.edits.map(({ start, end, text }) => ({ start: start - offset, end: end - offset, text })),
    );
    if (addedRules) {
      throw new Error(this.#lineAt(loc, "a function of a themed variable cannot come from another visitor"));
    }
    return [...replacements.values()][0];
  }

  #build(code: string): BuildResult {
    return buildSync({ ...this.#options, path: this.#path, code, css: true });
  }

  #valueOf({ file, span }: Diagnostic, sheet: PrintedSheet) {
    return file === this.#path ? sheet.valueAt(span.utf16Start) : undefined;
  }

  #describeIn(sheet: PrintedSheet, diagnostic: Diagnostic): string {
    if (diagnostic.file !== this.#path) return `[huelint] ${describeElsewhere(diagnostic)}`;
    return this.#lineAt(this.#valueOf(diagnostic, sheet)?.loc, describe(diagnostic));
  }

  #lineAt(loc: Location2 | undefined, message: string): string {
    const place = loc ? `${this.#sources[loc.source_index]}:${loc.line + 1}:${loc.column}` : this.#path;
    return `[huelint] ${place}: ${message}`;
  }
}

function ruleWith(declaration: TokenDeclaration): Rule {
  const [rule] = parseRules("* {}") as [Extract<Rule, { type: "style" }>];
  rule.value.declarations = { declarations: [declaration] };
  return rule;
}
