// Captures a DOM that lives in this process, such as jsdom's.
import { compileFunction } from "node:vm";
import type { Capture, PageScript } from "./capture.js";
import { PAGE_SCRIPT } from "./page-script.js";

export interface DomNode {
  nodeType: number;
  isConnected: boolean;
  ownerDocument: DomNode | null;
  host?: DomNode;
  defaultView?: unknown;
}

const ELEMENT_NODE = 1;
const DOCUMENT_NODE = 9;

export function isDomNode(value: unknown): value is DomNode {
  const node = value as Partial<DomNode> | null | undefined;
  return node?.nodeType === ELEMENT_NODE || node?.nodeType === DOCUMENT_NODE || node?.host?.nodeType === ELEMENT_NODE;
}

export function captureDom(node: DomNode): Promise<Capture> {
  const document = node.ownerDocument ?? node;
  if (!node.isConnected || !document.defaultView) {
    throw new Error(
      "toHaveContrast(): the element is not in a page, so no stylesheet applies. Attach it to document.body",
    );
  }
  // Both are passed in: under Jest, compiled code does not see the test's own globals.
  const load = compileFunction(PAGE_SCRIPT, ["document", "globalThis"]) as (...scope: unknown[]) => PageScript;
  const isShadowRoot = node.nodeType !== ELEMENT_NODE && node.nodeType !== DOCUMENT_NODE;
  return load(document, globalThis).capture(isShadowRoot ? node.host : node);
}
