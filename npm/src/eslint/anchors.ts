import { spanIn } from "../findings.js";
import type { Diagnostic, Position } from "../types.js";

type Range = [start: number, end: number];

/** Where a finding shows in a file, as in the editor: at its own place, else at its elements, else at a related place. */
export function anchors(diagnostic: Diagnostic, path: string, text: string): Range[] {
  const elements = (diagnostic.elements ?? []).filter(({ file }) => file === path);
  if (diagnostic.file !== path && elements.length > 0)
    return elements.map((start) => tagAt(text, offsetOf(text, start)));
  const span = spanIn(path, diagnostic);
  return span ? [[span.utf16Start, span.utf16End]] : [];
}

/** The `<` and the name. */
function tagAt(text: string, start: number): Range {
  return [start, start + /^[^\s/>]*/.exec(text.slice(start))![0].length];
}

/** The offset in a JavaScript string of one of huelint's positions, whose columns count characters. */
function offsetOf(text: string, { line, column }: Position): number {
  const lines = text.split(/(?<=\n|\r(?!\n))/, line);
  const before = [...(lines[line - 1] ?? "")].slice(0, column - 1);
  return lines.slice(0, line - 1).join("").length + before.join("").length;
}
