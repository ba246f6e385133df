import { applyEdits } from "./edits.js";
import { isError } from "./findings.js";
import { check } from "./index.js";
import type { CheckSettings, Diagnostic, Edit, Input } from "./types.js";

export type TextRequest = CheckSettings & Input & { code: string };

/** huelint solves a palette as a whole, so its edits are safe only when all of them are made. */
export interface Mending {
  edits: Edit[];
  /** The findings that are gone afterwards. */
  mended: Diagnostic[];
}

const SILENCER = "/* huelint-disable-line */";

/**
 * The edits within one text for its findings. `silenced` are those that the host tool has turned off: their
 * declarations get a comment for the length of the request, so that they are left as they are.
 */
export async function mend(
  request: TextRequest,
  findings: Diagnostic[],
  silenced: Diagnostic[] = [],
): Promise<Mending> {
  const isFixable = (found: Diagnostic) => found.ratio !== undefined && (isError(found) || request.unsafeFixes);
  const wanted = findings.filter((found) => isFixable(found) && !silenced.includes(found));
  if (wanted.length === 0) return { edits: [], mended: [] };

  const commented = silenced.filter((found) => isFixable(found) && found.file === request.path);
  const comments = commented.map(({ span }) => ({ start: span.utf16End, end: span.utf16End, text: SILENCER }));
  const solved = await check({ ...request, code: applyEdits(request.code, comments).toString(), fix: true });
  const removals = comments
    .map(({ start }) => start)
    .sort((a, b) => a - b)
    .map((offset, index) => offset + index * SILENCER.length)
    .map((start) => ({ start, end: start + SILENCER.length, text: "" }));
  const edits = (solved.edits ?? []).map(({ start, end, text }) => ({
    start: offsetAfter(removals, start),
    end: offsetAfter(removals, end),
    text,
  }));
  if (edits.length === 0) return { edits, mended: [] };

  const { diagnostics: remaining } = await check({ ...request, code: applyEdits(request.code, edits).toString() });
  const remains = ({ rule, file, span }: Diagnostic) => {
    const start = file === request.path ? offsetAfter(edits, span.utf16Start) : span.utf16Start;
    return remaining.some((left) => left.rule === rule && left.file === file && left.span.utf16Start === start);
  };
  return { edits, mended: wanted.filter((found) => !remains(found)) };
}

function offsetAfter(edits: Edit[], offset: number): number {
  const earlier = edits.filter(({ end }) => end <= offset);
  return earlier.reduce((moved, { start, end, text }) => moved + text.length - (end - start), offset);
}
