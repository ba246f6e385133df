import MagicString from "magic-string";
import type { Edit } from "./types.js";

/** Applies edits that do not overlap, in any order. The result can also give a source map. */
export function applyEdits(text: string, edits: Edit[]): MagicString {
  const edited = new MagicString(text);
  for (const edit of edits) {
    if (edit.start === edit.end) edited.appendLeft(edit.start, edit.text);
    else edited.update(edit.start, edit.end, edit.text);
  }
  return edited;
}
