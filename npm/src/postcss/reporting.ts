import { readFileSync } from "node:fs";
import { relative } from "node:path";
import postcss, { type Result, type Root } from "postcss";
import { describe, describeElsewhere, isError, printable } from "../findings.js";
import type { NodeRange } from "../printed-tree.js";
import type { Diagnostic } from "../types.js";

const PLUGIN = "huelint";

/** A diagnostic in PostCSS's terms. It has no range if it lies in a file that the tree does not hold. */
export interface Finding {
  diagnostic: Diagnostic;
  range?: NodeRange;
  /** The range is in a preprocessor's source, and not in the tree. */
  isInSource?: boolean;
}

/** PostCSS takes places only from nodes. This one has the place in the source, and prints as the line there. */
export function inSource(diagnostic: Diagnostic): Finding {
  const { file, span } = diagnostic;
  const text = readFileSync(file, "utf8");
  const input = new postcss.Input(text, { from: file, map: { prev: false } });
  const node = postcss.root({ source: { input, start: { offset: 0, line: 1, column: 1 } } });
  node.raws.after = printable(text.split(/\r?\n/)[span.line - 1]?.trim() ?? "");
  // PostCSS drops a byte order mark.
  const skipped = text.length - input.css.length;
  const range = { node, index: span.utf16Start - skipped, endIndex: span.utf16End - skipped };
  return { diagnostic, range, isInSource: true };
}

export function warn(result: Result, finding: Finding): void {
  const { rule, severity } = finding.diagnostic;
  // Hosts show a warning under the name of the file that they are processing, which may only import the source.
  const text = finding.isInSource ? asLine(finding) : textOf(finding);
  Object.assign(result.warn(text, { ...finding.range, plugin: PLUGIN }), { rule, severity });
  // Turbopack drops PostCSS's warnings, but shows what a plugin prints.
  if (process.env.TURBOPACK)
    console.warn(`[huelint] ${isError(finding.diagnostic) ? "error" : "warning"}: ${asLine(finding)}`);
}

/** One error at the first finding, with the others as lines. */
export function toError([first, ...others]: [Finding, ...Finding[]], root: Root): Error {
  const more = others.length > 0 ? [`\n${others.length} more:`, ...others.map(asLine)] : [];
  const { node, ...range } = first.range ?? { node: root };
  return node.error([textOf(first), ...more].join("\n"), { ...range, plugin: PLUGIN });
}

function textOf({ diagnostic, range }: Finding): string {
  return `${range ? describe(diagnostic) : describeElsewhere(diagnostic)} (${diagnostic.rule})`;
}

/** `file:line:column: message`. */
function asLine(finding: Finding): string {
  if (!finding.range) return textOf(finding);
  const { node, ...range } = finding.range;
  // An error's place follows the input's source map.
  const { file = "<input>", line, column } = node.error("", range);
  return `${printable(relative(".", file))}:${line}:${column}: ${textOf(finding)}`;
}
