import { relative } from "node:path";
import { describe, isError, printable } from "../findings.js";
import type { Diagnostic } from "../types.js";
import { positionAt, type Excerpt } from "./stylesheet.js";

/** A diagnostic placed in the user's source, in the terms of Vite's errors. */
export interface Finding {
  /** The same for one pair at one place, whichever module shows it. */
  key: string;
  message: string;
  isError: boolean;
  file: string;
  /** Absent if the place is known only in compiled CSS. Lines and columns count from 1. */
  loc?: { file: string; line: number; column: number };
  frame: string;
}

/** How much of a long line, as in minified CSS, to show on each side of the range's start. */
const CONTEXT = 80;

export function toFinding(diagnostic: Diagnostic, excerpt: Excerpt): Finding {
  const { file, text, start, end, compiled } = excerpt;
  const { line, column } = positionAt(text, start);

  const before = printable(text.slice(start - Math.min(column, CONTEXT), start));
  const rest = /^[^\r\n]*/.exec(text.slice(start, start + CONTEXT))![0];
  const carets = "^".repeat(Math.max(1, printable(rest.slice(0, end - start)).length));
  const gutter = " ".repeat(String(line).length);

  const { rule, foreground, background = diagnostic.message } = diagnostic;
  return {
    key: JSON.stringify([file, start, rule, foreground, background]),
    message: `${describe(diagnostic)} (${diagnostic.rule}${compiled ? ", in the compiled CSS" : ""})`,
    isError: isError(diagnostic),
    file,
    loc: compiled ? undefined : { file, line, column: column + 1 },
    frame: `${line} | ${before}${printable(rest)}\n${gutter} | ${before.replace(/[^\t]/g, " ")}${carets}`,
  };
}

/** `file:line:column: message`. */
export function headline({ file, loc, message }: Finding, root: string): string {
  return `${printable(relative(root, file))}${loc ? `:${loc.line}:${loc.column}` : ""}: ${message}`;
}

export function forTerminal(finding: Finding, root: string): string {
  return `[huelint] ${finding.isError ? "error" : "warning"}: ${headline(finding, root)}\n${finding.frame}`.trimEnd();
}

/** A file that several modules use brings its findings with each. Markup may prove what a stylesheet assumes. */
export function distinct(findings: Finding[]): Finding[] {
  const kept = new Map<string, Finding>();
  for (const finding of findings) if (!kept.get(finding.key)?.isError) kept.set(finding.key, finding);
  return [...kept.values()];
}

/** One error for Vite: the first finding with its frame, and the others as lines. */
export function toViteError([first, ...others]: [Finding, ...Finding[]], root: string) {
  const more =
    others.length > 0 ? [`\n${others.length} more:`, ...others.map((finding) => headline(finding, root))] : [];
  return {
    plugin: "huelint",
    message: [headline(first, root), ...more].join("\n"),
    id: first.file,
    loc: first.loc,
    frame: first.frame,
    stack: "",
  };
}
