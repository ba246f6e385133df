import { extname, resolve } from "node:path";
import type { AnyNode, Root, Stringifier } from "postcss";
import { applyEdits } from "./edits.js";
import type { Edit, Span } from "./types.js";

/** The text of a declaration or a comment, or the head of a rule. */
interface Piece {
  node: AnyNode;
  start: number;
  text: string;
  edits: Edit[];
}

/** A range in the form that PostCSS and stylelint take: offsets into the node's source text. */
export interface NodeRange {
  node: AnyNode;
  index?: number;
  endIndex?: number;
}

/** A PostCSS tree printed as CSS for huelint, with the way back from offsets in that text to the nodes. */
export class PrintedTree {
  readonly code: string;
  readonly #root: Root;
  readonly #pieces: Piece[] = [];

  constructor(root: Root, stringify: Stringifier) {
    let code = "";
    stringify(root, (text, node, part) => {
      if (node && node.type !== "root" && part !== "end")
        this.#pieces.push({ node, start: code.length, text, edits: [] });
      code += text;
    });
    this.code = code;
    this.#root = root;
  }

  /** The node at a span, and the same range in its source, as far as that can still be told. */
  locate({ utf16Start, utf16End }: Span): NodeRange {
    const piece = this.#pieceAt(utf16Start);
    if (!piece) return { node: this.#root };

    const { node, start } = piece;
    const source = sourceText(node);
    if (source.startsWith(this.code.slice(start, utf16End))) {
      return { node, index: utf16Start - start, endIndex: utf16End - start };
    }
    // A plugin has changed the node since it was parsed.
    const text = this.code.slice(utf16Start, utf16End);
    const index = source.indexOf(text);
    if (index >= 0 && index === source.lastIndexOf(text)) return { node, index, endIndex: index + text.length };
    if (node.type !== "decl" || !source.includes(":")) return { node };
    const value = source.slice(source.indexOf(":") + 1).trimStart();
    const valueStart = source.length - value.length;
    return { node, index: valueStart, endIndex: valueStart + value.replace(/;$/, "").trimEnd().length };
  }

  /** The node that an edit changes. */
  nodeOf(edit: Edit): AnyNode {
    return this.#pieceAt(edit.start)?.node ?? this.#root;
  }

  /** Changes the node in place, so it keeps its source position. Applying an edit again does nothing. */
  apply(edit: Edit): void {
    const piece = this.#pieceAt(edit.start);
    const value = piece && editableRange(piece);
    if (!piece || !value || edit.start < value.start || edit.end > value.end) {
      throw this.nodeOf(edit).error("huelint's edit does not lie within one value");
    }
    if (piece.edits.includes(edit)) return;
    piece.edits.push(edit);

    const shifted = piece.edits.map(({ start, end, text }) => ({
      start: start - value.start,
      end: end - value.start,
      text,
    }));
    const text = applyEdits(this.code.slice(value.start, value.end), shifted).toString();
    if (piece.node.type === "decl") piece.node.value = text;
    else if (piece.node.type === "atrule") piece.node.params = text;
  }

  #pieceAt(offset: number): Piece | undefined {
    let low = 0;
    let high = this.#pieces.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#pieces[middle]!.start <= offset) low = middle + 1;
      else high = middle;
    }
    return this.#pieces[low - 1];
  }
}

/** Where a declaration's value or an at-rule's prelude lies in the printed text. */
function editableRange({ node, start, text }: Piece): { start: number; end: number } | undefined {
  if (node.type === "decl") {
    const head = node.prop + node.raw("between", "colon");
    const important = node.important ? (node.raws.important ?? " !important") : "";
    return { start: start + head.length, end: start + text.replace(/;$/, "").length - important.length };
  }
  if (node.type === "atrule") {
    const head = `@${node.name}${node.raws.afterName ?? " "}`;
    const tail = node.nodes ? `${node.raw("between", "beforeOpen")}{` : (node.raws.between ?? "");
    return { start: start + head.length, end: start + text.replace(/;$/, "").length - tail.length };
  }
  return undefined;
}

function sourceText({ source }: AnyNode): string {
  if (!source?.start || !source.end) return "";
  return (source.input.document ?? source.input.css).slice(source.start.offset, source.end.offset);
}

/** The tree's file. Text with no name counts as a file in the working directory. */
export function pathOf(root: Root): string {
  return resolve(root.source?.input.file?.replace(/\?[^\\/]*$/, "") ?? "stdin.css");
}

/** What postcss-html records on the root of each embedded block. */
interface EmbeddedSource {
  lang?: string;
  inline?: boolean;
}

const PREPROCESSORS = ["scss", "sass", "less", "styl", "stylus"];

/** Whether the tree's file or block is marked as the source language of a preprocessor. */
export function isPreprocessorSource(root: Root): boolean {
  const language = (root.source as EmbeddedSource | undefined)?.lang ?? extname(pathOf(root)).slice(1);
  return PREPROCESSORS.includes(language.toLowerCase());
}

/** Whether the tree is a `style` attribute: declarations with no rule round them. */
export function isStyleAttribute(root: Root): boolean {
  return (root.source as EmbeddedSource | undefined)?.inline === true;
}
