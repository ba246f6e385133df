import { existsSync } from "node:fs";
import { resolve } from "node:path";
import postcss, {
  type AnyNode,
  type ChildNode,
  type Document,
  type ProcessOptions,
  type Root,
  type Stringifier,
  type Syntax,
} from "postcss";
import { applyEdits } from "./edits.js";
import { isPreprocessed, languageOf } from "./languages.js";
import type { Edit, Input, Span } from "./types.js";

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

/** A PostCSS tree printed for huelint, with the way back from offsets in that text to the nodes. */
export class PrintedTree {
  readonly code: string;
  /** What to give huelint. */
  readonly input: Required<Input>;
  readonly #root: Root;
  readonly #insertions = new Set<Edit>();
  readonly #pieces: Piece[] = [];
  /** The text of each top-level node, with its block. */
  readonly #extents = new Map<ChildNode, { start: number; end: number }>();

  /** Prints plain CSS; or, given the options that it was parsed with, a tree of Sass or Less in its own language. */
  constructor(root: Root, parsedWith?: ProcessOptions) {
    const isSource = parsedWith !== undefined && isPreprocessed(languageOfTree(root));
    const stringify = (isSource && stringifierOf(root, parsedWith)) || postcss.stringify;
    const blockLanguage = isSource && (root.source as EmbeddedSource | undefined)?.lang;
    let code = blockLanguage ? `<style lang="${blockLanguage}">` : "";
    stringify(root, (text, node, part) => {
      if (node && node.type !== "root" && part !== "end")
        this.#pieces.push({ node, start: code.length, text, edits: [] });
      if (node?.parent === root) {
        const start = this.#extents.get(node)?.start ?? code.length;
        this.#extents.set(node, { start, end: code.length + text.length });
      }
      code += text;
    });
    this.code = blockLanguage ? `${code}</style>` : code;
    this.input = { path: pathOf(root), code: this.code, css: !isSource };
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

  /** The one node that the edits change, or else the root. */
  nodeOf(...edits: Edit[]): AnyNode {
    const [node, ...others] = new Set(edits.map(({ start }) => this.#pieceAt(start)?.node));
    return node && others.length === 0 ? node : this.#root;
  }

  /** Whether an edit lies within one value. */
  canApply({ start, end }: Edit): boolean {
    const piece = this.#pieceAt(start);
    const value = piece && editableRange(piece);
    return value !== undefined && start >= value.start && end <= value.end;
  }

  /** Changes the node in place, so it keeps its source position. Applying an edit again does nothing. */
  apply(edit: Edit): void {
    if (this.#isBetweenRules(edit)) return this.#insertRules(edit);

    const piece = this.#pieceAt(edit.start);
    const value = piece && editableRange(piece);
    if (!piece || !value || !this.canApply(edit)) {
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
    // postcss-less prints a variable from a field of its own.
    if (Object.hasOwn(piece.node, "variable") && piece.node.type === "atrule")
      Object.assign(piece.node, { value: text });
  }

  #isBetweenRules({ start, end }: Edit): boolean {
    return start === end && [...this.#extents.values()].every((extent) => start <= extent.start || start >= extent.end);
  }

  #insertRules(edit: Edit): void {
    if (this.#insertions.has(edit)) return;
    this.#insertions.add(edit);

    // Source maps and other plugins need a file for each node. Nobody wrote these, so they get the start of the root's.
    const inserted = postcss.parse(edit.text);
    const { input, start } = this.#root.source ?? {};
    inserted.walk((node) => {
      node.source = input && { input, start, end: start };
    });
    const [next] = [...this.#extents].find(([, extent]) => extent.start >= edit.start) ?? [];
    if (next) next.before(inserted.nodes);
    else this.#root.append(inserted.nodes);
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
    // In Sass a declaration may open a block of nested properties.
    const head = node.prop + node.raw("between", "colon");
    const important = node.important ? (node.raws.important ?? " !important") : "";
    return { start: start + head.length, end: start + text.replace(/;$|\s*\{$/, "").length - important.length };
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
export function pathOf(root: Root | Document): string {
  const path = resolve(root.source?.input.file?.replace(/\?[^\\/]*$/, "") ?? "stdin.css");
  // Turbopack calls what it has compiled from `a.scss` `a.scss.css`.
  const compiledFrom = /^(.+\.(?:scss|sass|less))(?:\.module)?\.css$/.exec(path)?.[1];
  return compiledFrom && !existsSync(path) ? compiledFrom : path;
}

/** What postcss-html records on the root of each embedded block. */
interface EmbeddedSource {
  lang?: string;
  inline?: boolean;
  syntax?: Syntax;
}

/** The language that the tree's file or block is marked with. */
export function languageOfTree(root: Root): string {
  return (root.source as EmbeddedSource | undefined)?.lang?.toLowerCase() ?? languageOf(pathOf(root));
}

/** huelint does not read Stylus. */
export function isStylus(root: Root): boolean {
  return ["styl", "stylus"].includes(languageOfTree(root));
}

function stringifierOf(root: Root, { stringifier, syntax }: ProcessOptions): Stringifier | undefined {
  const chosen = (root.source as EmbeddedSource | undefined)?.syntax ?? stringifier ?? syntax;
  return typeof chosen === "function" ? chosen : chosen?.stringify;
}

/** Whether the tree is a `style` attribute: declarations with no rule round them. */
export function isStyleAttribute(root: Root): boolean {
  return (root.source as EmbeddedSource | undefined)?.inline === true;
}
