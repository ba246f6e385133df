// Notes where each JSX tag is, so that a finding on the running page can name it.
//
// The place is filed in a weak map under the element's props, which React keeps in its tree. No prop is added, and no
// call to React moves, so neither the page nor React's warnings change.
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import MagicString from "magic-string";

interface TransformContext {
  parse(code: string): unknown;
  getCombinedSourcemap(): unknown;
}

/** The parts of an ESTree node that are read. */
interface Node {
  type: string;
  start: number;
  end: number;
  name?: string;
  value?: unknown;
  body?: Node[];
  source?: Node;
  specifiers?: Node[];
  imported?: Node;
  local?: Node;
  callee?: Node;
}

export const JSX_MODULE = /\.[jt]sx(?:$|\?)/;
const RUNTIME = /\/jsx-(?:dev-)?runtime\b/;
const FACTORY = /^jsx(?:s|DEV)?$/;
const MARK = "__huelintMark";

/** A declaration, so that it can come last and move no line. */
function markFunction(file: string): string {
  return `
function ${MARK}(element, lineNumber, columnNumber) {
  const places = (globalThis[Symbol.for("huelint.sources")] ??= new WeakMap());
  if (element?.props && typeof element.props === "object") places.set(element.props, { fileName: ${JSON.stringify(file)}, lineNumber, columnNumber });
  return element;
}
`;
}

/** Takes a module whose JSX has been compiled. */
export function markJsxTags(context: TransformContext, code: string, id: string): { code: string; map: string } | null {
  if (id.startsWith("\0") || id.includes("/node_modules/") || !RUNTIME.test(code)) return null;
  const calls = factoryCalls(context, code);
  const sourceMap = context.getCombinedSourcemap() as { mappings?: string } | null;
  if (calls.length === 0 || !sourceMap?.mappings) return null;

  // The places that compilers pass to React are off once another plugin has changed the file.
  const trace = new TraceMap(JSON.stringify(sourceMap));
  const edited = new MagicString(code);
  let [line, lineStart] = [1, 0];
  for (const { start, end } of calls) {
    for (let at = code.indexOf("\n", lineStart); at >= 0 && at < start; at = code.indexOf("\n", lineStart)) {
      [line, lineStart] = [line + 1, at + 1];
    }
    const tag = originalPositionFor(trace, { line, column: start - lineStart });
    if (tag.line !== null) edited.appendRight(start, `${MARK}(`).prependLeft(end, `, ${tag.line}, ${tag.column + 1})`);
  }
  edited.append(markFunction(id.replace(/\?.*/, "")));
  return { code: edited.toString(), map: edited.generateMap({ hires: "boundary", source: id }).toString() };
}

/** The calls that make elements, in the order of the text. */
function factoryCalls(context: TransformContext, code: string): Node[] {
  let program: Node;
  try {
    program = context.parse(code) as Node;
  } catch {
    // A later plugin compiles this file, or reports its error.
    return [];
  }
  const factories = (program.body ?? [])
    .filter(({ type, source }) => type === "ImportDeclaration" && RUNTIME.test(String(source?.value)))
    .flatMap(({ specifiers = [] }) => specifiers.filter(({ imported }) => FACTORY.test(imported?.name ?? "")))
    .map(({ local }) => local?.name);

  const calls: Node[] = [];
  const pending: object[] = [program];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = next as Node;
    if (node.type === "CallExpression" && factories.includes(node.callee?.name)) calls.push(node);
    for (const child of Object.values(next) as unknown[]) if (child && typeof child === "object") pending.push(child);
  }
  return calls.sort((a, b) => a.start - b.start);
}
