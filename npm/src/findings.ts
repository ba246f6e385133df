import { relative } from "node:path";
import type { Diagnostic, Span } from "./types.js";

/** Shows control characters as escapes, so that a stylesheet's text cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** A finding as one line, for hosts that show only a message and a range. */
export function describe({ message, help, helpWithoutPlace, file, fix, kindred = [] }: Diagnostic): string {
  // Lines of the text that huelint was given need not be the file's, once it is compiled or has imports inlined.
  const advice = fix?.file === file ? (helpWithoutPlace ?? help) : help;
  const more = kindred.length > 0 ? ` (and ${kindred.length} more with this token)` : "";
  return printable(advice ? `${message}${more}; ${advice}` : message + more);
}

/** For a finding that is shown in another file than its own. */
export function describeElsewhere(diagnostic: Diagnostic, folder = "."): string {
  const { file, span } = diagnostic;
  return `${printable(relative(folder, file))}:${span.line}:${span.column}: ${describe(diagnostic)}`;
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

/** Where a finding touches `file`: at its own span, or else at a related one. */
export function spanIn(file: string, diagnostic: Diagnostic): Span | undefined {
  return [diagnostic, ...(diagnostic.related ?? [])].find((place) => place.file === file)?.span;
}
