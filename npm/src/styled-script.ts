import type { AnyNode, Declaration, Document, ProcessOptions, Root } from "postcss";
import { applyEdits } from "./edits.js";
import { pathOf, type NodeRange } from "./printed-tree.js";
import type { Edit, Input, Span } from "./types.js";

/** The document that postcss-styled-syntax made of a script, if the tree is one of its literals. */
export function scriptOf(root: Root): Document | undefined {
  return literalRange(root) && root.parent;
}

function literalRange({ raws }: Root): { start: number; end: number } | undefined {
  const { styledSyntaxRangeStart: start, styledSyntaxRangeEnd: end } = raws as Record<string, number | undefined>;
  return start === undefined || end === undefined ? undefined : { start, end };
}

/**
 * A script with styled literals, and the way from its offsets to their nodes. A literal alone is no stylesheet: what
 * its `${…}` hold and what lies behind its element are in the script, so huelint is given all of that.
 */
export class StyledScript {
  /** What to give huelint. */
  readonly input: Required<Input>;
  readonly #document: Document;
  readonly #syntax: ProcessOptions["syntax"];
  readonly #applied = new Map<Declaration, Edit[]>();

  constructor(document: Document, { syntax }: ProcessOptions) {
    // The nodes' offsets count a byte-order mark, which `input.css` lacks.
    const code = document.source?.input.document ?? "";
    this.input = { path: pathOf(document), code, css: false };
    // stylelint gives an editor only the fix of a node that has an end, and the parser leaves the document without one.
    const lines = code.split("\n");
    const end = { offset: code.length, line: lines.length, column: lines.at(-1)!.length };
    if (document.source) document.source.end ??= end;
    this.#document = document;
    this.#syntax = syntax;
  }

  /** The innermost literal at an offset. They are listed from the outside in. */
  literalAt(offset: number): Root | undefined {
    return this.#document.nodes.findLast((root) => {
      const range = literalRange(root);
      return range !== undefined && range.start <= offset && offset < range.end;
    });
  }

  /** The node at a span, and the same range counted from that node. */
  locate({ utf16Start, utf16End }: Span): NodeRange {
    const node = this.#nodeAt(utf16Start) ?? this.#document;
    const start = node.source?.start?.offset ?? 0;
    return { node, index: utf16Start - start, endIndex: utf16End - start };
  }

  /** The one node that the edits change, or else the document. */
  nodeOf(...edits: Edit[]): AnyNode {
    const [node, ...others] = new Set(edits.map(({ start }) => this.#nodeAt(start)));
    return node && others.length === 0 ? node : this.#document;
  }

  /** Whether an edit lies within one value, in a script that no fix has changed since huelint's text was taken. */
  canApply(edit: Edit): boolean {
    return this.#valueAround(edit) !== undefined && this.#document.toString(this.#syntax) === this.input.code;
  }

  /** Changes the declaration in place. Applying an edit again does nothing. */
  apply(edit: Edit): void {
    const value = this.#valueAround(edit);
    if (!value) throw this.nodeOf(edit).error("huelint's edit does not lie within one value");
    const earlier = this.#applied.get(value.node) ?? [];
    if (earlier.includes(edit)) return;

    const edits = [...earlier, edit];
    this.#applied.set(value.node, edits);
    const shifted = edits.map(({ start, end, text }) => ({ start: start - value.start, end: end - value.start, text }));
    value.node.value = applyEdits(this.input.code.slice(value.start, value.end), shifted).toString();
  }

  #nodeAt(offset: number): AnyNode | undefined {
    const literal = this.literalAt(offset);
    let innermost: AnyNode | undefined = literal;
    literal?.walk((node) => {
      const { start, end } = node.source ?? {};
      if (start && end && start.offset <= offset && offset < end.offset) innermost = node;
    });
    return innermost;
  }

  #valueAround(edit: Edit): { node: Declaration; start: number; end: number } | undefined {
    const node = this.#nodeAt(edit.start);
    if (node?.type !== "decl" || !node.source?.start || !node.source.end) return undefined;

    const text = this.input.code.slice(node.source.start.offset, node.source.end.offset).replace(/;$/, "");
    const important = node.important ? (node.raws.important ?? " !important") : "";
    const start = node.source.start.offset + node.prop.length + node.raw("between", "colon").length;
    const end = node.source.start.offset + text.length - important.length;
    return start <= edit.start && edit.end <= end ? { node, start, end } : undefined;
  }
}
