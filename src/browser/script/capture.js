// Serializes a document for huelint's cascade: its elements, open shadow roots, form state and frames.
/* global SheetList, allRoots, framedDocument, isFrame, isRendered, windowOf */
/* exported capture, links, lastCapture, childNodesOf, isElement, isText */

/**
 * @typedef {{file: string, line: number, column: number}} SourcePlace
 *
 * @typedef {object} CapturedNode
 * @property {number} [parent]
 * @property {string} name The local name, or "#shadow-root".
 * @property {true} [foreign] It is not in the HTML namespace.
 * @property {[string, string][]} [attributes]
 * @property {string} [text] The start of its own text.
 * @property {true} [private] The user typed the text, and it was replaced.
 * @property {number} [sheet]
 * @property {SourcePlace} [source]
 *
 * @typedef {object} Capture
 * @property {string} url
 * @property {"light" | "dark"} scheme
 * @property {number} width
 * @property {number} height
 * @property {boolean} quirks
 * @property {number} [scope] Only text in this node is judged.
 * @property {CapturedNode[]} nodes In tree order. A shadow root comes first among the children of its host.
 * @property {CapturedSheet[]} sheets
 * @property {(Capture & {element: number})[]} frames
 * @property {number} unreadFrames
 *
 * @typedef {{nodes: (Element | ShadowRoot | null)[], frames: LiveNodes[]}} LiveNodes The nodes behind a capture.
 */

const HTML_NAMESPACE = "http://www.w3.org/1999/xhtml";
const ELEMENT_NODE = 1;
const TEXT_NODE = 3;
const CDATA_NODE = 4;
const TEXT_LENGTH = 60;
const ATTRIBUTE_LENGTH = 200;
const PLACEHOLDER = "x";
/** Shorter values occur in other text by chance. */
const ECHOED_TEXT_LENGTH = 6;
/** Shorter values may be the name of a theme, which selectors need. */
const ECHOED_ATTRIBUTE_LENGTH = 16;

const WITHOUT_TEXT = new Set(["script", "style", "template", "noscript", "iframe"]);
const UNTYPED_INPUTS = new Set(["button", "submit", "reset", "image", "checkbox", "radio"]);
const AUTHORED_VALUES = new Set(["button", "option", "li", "progress", "meter", "data"]);
/** Where components reflect what their field holds. */
const VALUE_ATTRIBUTE = /^(?:model-?|current-|ng-reflect-)?value$|^aria-valuetext$|^ng-reflect-model$/;
const STYLING_ATTRIBUTE = /^(?:class|style|contenteditable|color|bgcolor|dir|data-huelint-is)$/;
const STATES = [
  [":popover-open", "popover-open"],
  [":modal", "modal"],
  [":not(:defined)", "undefined"],
];

/** @type {LiveNodes | undefined} */
let lastCapture;

/** @param {string} text */
function wellFormed(text) {
  return text.replace(/\p{Surrogate}/gu, "\ufffd");
}

/** @param {string} text @param {number} length */
function cut(text, length) {
  if (text.length <= length) return text;
  return Array.from(text.slice(0, 2 * length))
    .slice(0, length)
    .join("");
}

/** @param {string} text */
function collapse(text) {
  return text.replace(/[ \t\n\r\f]+/g, " ").replace(/^ | $/g, "");
}

/** By siblings, as a form's `children` may be a field of that name. @param {Node} node */
function childNodesOf(node) {
  const children = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** @param {Node} node @returns {node is Text} */
function isText(node) {
  return node.nodeType === TEXT_NODE || node.nodeType === CDATA_NODE;
}

/** @param {Node} node @returns {node is Element} */
function isElement(node) {
  return node.nodeType === ELEMENT_NODE;
}

/** @param {Element} element @returns {element is HTMLInputElement | HTMLTextAreaElement} */
function isTypedField(element) {
  if (element.namespaceURI !== HTML_NAMESPACE) return false;
  if (element.localName === "textarea") return true;
  return element.localName === "input" && !UNTYPED_INPUTS.has(/** @type {HTMLInputElement} */ (element).type);
}

/** @param {Element} element @param {boolean} inherited */
function isEditable(element, inherited) {
  // An island that is not editable, such as a mention, still holds what the user entered.
  return inherited || /^(?:|true|plaintext-only)$/i.test(element.getAttribute("contenteditable") ?? "false");
}

/** @param {Element} element */
function stateOf(element) {
  const { localName } = element;
  if (localName !== "dialog" && !localName.includes("-") && !element.hasAttribute("popover")) return undefined;
  return STATES.find(([selector]) => {
    try {
      return element.matches(selector);
    } catch {
      // Not every jsdom knows these selectors.
      return false;
    }
  })?.[1];
}

/** Writes what the user has done to a control into its attributes. @param {Element} element @param {Map<string, string>} attributes */
function writeFormState(element, attributes) {
  /** @param {string} name @param {boolean} present @param {string} value */
  const toggle = (name, present, value = "") => (present ? attributes.set(name, value) : attributes.delete(name));
  const { localName } = element;
  if (localName === "option") toggle("selected", /** @type {HTMLOptionElement} */ (element).selected);
  if (localName === "input") toggle("checked", /** @type {HTMLInputElement} */ (element).checked);
  if (isTypedField(element)) toggle("value", element.value !== "", PLACEHOLDER);
  if (localName === "input" || AUTHORED_VALUES.has(localName)) return;
  for (const [name, value] of attributes) if (value && VALUE_ATTRIBUTE.test(name)) attributes.set(name, PLACEHOLDER);
}

/** @param {Element} element @param {boolean} typed Whether the user may have made the element. @param {Secrets} secrets */
function attributesOf(element, typed, secrets) {
  if (element.localName === "script") return [];
  /** @type {Map<string, string>} */
  const attributes = new Map();
  for (const name of element.getAttributeNames()) {
    const isHandler = name.startsWith("on") && name in element;
    if (!isHandler && name !== "srcdoc" && name !== "nonce") attributes.set(name, element.getAttribute(name) ?? "");
  }
  // Other metadata holds tokens, and no styles.
  if (element.localName === "meta" && attributes.get("name") !== "color-scheme") attributes.delete("content");
  writeFormState(element, attributes);
  const state = stateOf(element);
  if (state) attributes.set("data-huelint-is", state);

  return Array.from(attributes, ([name, value]) => {
    const isSecret = value && (typed || secrets.inAttribute(name, value));
    const kept = STYLING_ATTRIBUTE.test(name) ? value : isSecret ? PLACEHOLDER : cut(value, ATTRIBUTE_LENGTH);
    return /** @type {[string, string]} */ ([wellFormed(name), wellFormed(kept)]);
  });
}

/** Typed values and cookies, which a page may repeat outside their fields: in a preview, a title or a link. */
class Secrets {
  #typed;
  #inText;
  #inAttributes;

  constructor() {
    const fields = allRoots().flatMap((root) => Array.from(root.querySelectorAll("input, textarea")));
    const typed = fields.filter(isTypedField).filter((field) => !field.readOnly && field.type !== "hidden");
    this.#typed = new Set(typed.map((field) => collapse(field.value)));
    const values = [...this.#typed, ...Secrets.#cookies()];
    this.#inText = Secrets.#pattern(values, ECHOED_TEXT_LENGTH);
    this.#inAttributes = Secrets.#pattern(values, ECHOED_ATTRIBUTE_LENGTH);
  }

  /** @param {string} text */
  inText(text) {
    return this.#inText?.test(text) ?? false;
  }

  /** @param {string} name @param {string} value */
  inAttribute(name, value) {
    // Selectors may test `data-value`, so it is kept unless it mirrors a field.
    if (/^data-.*value$/.test(name) && this.#typed.has(collapse(value))) return true;
    return this.#inAttributes?.test(value.slice(0, 4 * ATTRIBUTE_LENGTH)) ?? false;
  }

  static #cookies() {
    try {
      return document.cookie.split("; ").map((cookie) => cookie.slice(cookie.indexOf("=") + 1));
    } catch {
      // A sandboxed or `data:` page has none.
      return [];
    }
  }

  /** @param {string[]} values @param {number} shortest */
  static #pattern(values, shortest) {
    const starts = new Set(values.filter(({ length }) => length >= shortest).map((value) => value.slice(0, 32)));
    if (starts.size === 0) return undefined;
    return new RegExp(Array.from(starts, (start) => start.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|"));
  }
}

/** @param {Element | ShadowRoot} node @param {Node[]} children @param {boolean} editable @param {Secrets} secrets */
function textOf(node, children, editable, secrets) {
  /** @type {Pick<CapturedNode, "text" | "private">} */
  const replaced = { text: PLACEHOLDER, private: true };
  if (isElement(node) && WITHOUT_TEXT.has(node.localName)) return {};
  if (isElement(node) && isTypedField(node)) return node.localName === "textarea" && node.value ? replaced : {};
  const texts = children.filter(isText).map(({ data }) => data);
  const joined = texts.join("");
  if (!joined) return {};
  const text = collapse(joined);
  if (!text) return { text: " " };
  if (editable || secrets.inText(text.slice(0, 4 * TEXT_LENGTH))) return replaced;
  return { text: wellFormed(cut(text, TEXT_LENGTH)) };
}

/** Finds the user's tag that made an element, in the development data of React and Vue. */
class SourceFinder {
  /** @type {Map<object, SourcePlace | undefined>} */
  #known = new Map();

  /** @param {any} element */
  placeOf(element) {
    const fiberKey = Object.keys(element).find((key) => key.startsWith("__reactFiber$"));
    if (fiberKey) {
      // The Vite plugin files each tag's place under its props. React before 19 keeps the place itself.
      const marks = /** @type {any} */ (globalThis)[Symbol.for("huelint.sources")];
      return this.#nearest(element[fiberKey], "return", (fiber) =>
        SourceFinder.#ofJsx(marks?.get(fiber.memoizedProps) ?? fiber._debugSource),
      );
    }
    return (
      SourceFinder.#ofVnode(element.__vnode) ??
      this.#nearest(element.__vueParentComponent, "parent", (instance) => SourceFinder.#ofVnode(instance.vnode))
    );
  }

  /** @param {any} start @param {string} up @param {(link: any) => SourcePlace | undefined} read */
  #nearest(start, up, read) {
    const walked = [];
    let place;
    for (let link = start; link && !place; link = link[up]) {
      if (this.#known.has(link)) {
        place = this.#known.get(link);
        break;
      }
      walked.push(link);
      place = read(link);
    }
    for (const link of walked) this.#known.set(link, place);
    return place;
  }

  /** @param {{fileName?: string, lineNumber: number, columnNumber?: number} | null | undefined} source */
  static #ofJsx(source) {
    const file = source?.fileName ?? "";
    if (!source || !/^(?:\/|[a-z]:[\\/])/i.test(file) || /[\\/]node_modules[\\/]/.test(file)) return undefined;
    return { file, line: source.lineNumber, column: source.columnNumber ?? 1 };
  }

  /** The Vite plugin puts the place in a prop that Vue reserves, and so never renders. @param {any} vnode */
  static #ofVnode(vnode) {
    const mark = /^huelint:(\d+):(\d+):(.+)$/.exec(vnode?.props?.ref_key ?? "");
    return mark ? { file: mark[3], line: Number(mark[1]), column: Number(mark[2]) } : undefined;
  }
}

/** @param {Element} frame */
function isVisibleFrame(frame) {
  if (!isRendered(frame.ownerDocument)) return !frame.hasAttribute("hidden");
  const { width, height } = frame.getBoundingClientRect();
  // Trackers are a pixel wide.
  return (
    width > 1 && height > 1 && frame.checkVisibility?.({ visibilityProperty: true, opacityProperty: true }) !== false
  );
}

/** Lists a document's nodes, with a stack of its own as trees may be deep. @param {Document} owner @param {Secrets} secrets */
function readTree(owner, secrets) {
  const sheets = new SheetList();
  const sources = new SourceFinder();
  /** @type {CapturedNode[]} */
  const nodes = [];
  /** @type {LiveNodes["nodes"]} */
  const live = [];
  /** @type {({node: Element | ShadowRoot, parent?: number, editable: boolean} | {adopted: CSSStyleSheet, parent: number})[]} */
  const stack = [{ node: owner.documentElement, editable: owner.designMode === "on" }];

  for (let next = stack.pop(); next; next = stack.pop()) {
    const { parent } = next;
    if ("adopted" in next) {
      const media = next.adopted.media?.mediaText;
      /** @type {[string, string][]} */
      const attributes = [["data-huelint-is", "adopted"]];
      if (media) attributes.push(["media", media]);
      nodes.push({ parent, name: "style", attributes, sheet: sheets.addAdopted(next.adopted) });
      live.push(null);
      continue;
    }

    const { node } = next;
    const index = nodes.length;
    const children = childNodesOf(node);
    const editable = isElement(node) ? isEditable(node, next.editable) : next.editable;
    /** @type {CapturedNode} */
    const captured = { parent, name: "#shadow-root", ...textOf(node, children, editable, secrets) };
    if (isElement(node)) {
      const attributes = attributesOf(node, next.editable, secrets);
      captured.name = wellFormed(node.localName);
      if (node.namespaceURI !== HTML_NAMESPACE) captured.foreign = true;
      if (attributes.length > 0) captured.attributes = attributes;
      captured.sheet = sheets.addElement(node);
      captured.source = sources.placeOf(node);
    }
    nodes.push(withoutUndefined(captured));
    live.push(node);

    const adopter = index === 0 ? owner : isElement(node) ? undefined : node;
    for (const adopted of Array.from(adopter?.adoptedStyleSheets ?? []).reverse()) {
      if (!adopted.disabled) stack.push({ adopted, parent: index });
    }
    for (const child of children.filter(isElement).reverse()) stack.push({ node: child, parent: index, editable });
    if (isElement(node) && node.shadowRoot) stack.push({ node: node.shadowRoot, parent: index, editable });
  }
  return { nodes, live, sheets };
}

/** Hosts differ in what they make of `undefined`. @template {object} T @param {T} object */
function withoutUndefined(object) {
  return /** @type {T} */ (Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)));
}

/** @param {CapturedSheet} sheet */
function wellFormedSheet({ text, file, map, url }) {
  return withoutUndefined({
    url,
    text: text && wellFormed(text),
    file: file && wellFormed(file),
    map: map && { url: map.url, text: wellFormed(map.text) },
  });
}

/**
 * Reads all of the DOM before it first waits, so that a capture shows one moment.
 * @param {Document} owner @param {Secrets} secrets @param {Element} [scope]
 * @returns {Promise<{captured: Capture, live: LiveNodes}>}
 */
async function captureDocument(owner, secrets, scope) {
  const view = windowOf(owner);
  const { nodes, live, sheets } = readTree(owner, secrets);
  const inScope = nodes.map(() => !scope);
  const loadingFrames = [];
  let unreadFrames = 0;
  for (const [element, node] of live.entries()) {
    inScope[element] ||= node === scope || inScope[nodes[element].parent ?? 0];
    if (!node || !inScope[element] || !isElement(node) || !isFrame(node) || !isVisibleFrame(node)) continue;
    const inner = framedDocument(node);
    if (inner) loadingFrames.push(captureDocument(inner, secrets).then((frame) => ({ ...frame, element })));
    else unreadFrames++;
  }
  if (scope && !live.includes(scope)) throw new Error("the element is not in its document, or in a closed shadow root");

  const frames = await Promise.all(loadingFrames);
  /** @type {Capture} */
  const captured = {
    url: owner.URL,
    scheme: view.matchMedia?.("(prefers-color-scheme: dark)")?.matches ? "dark" : "light",
    width: view.innerWidth,
    height: view.innerHeight,
    quirks: owner.compatMode === "BackCompat",
    scope: scope && live.indexOf(scope),
    nodes,
    sheets: (await sheets.finish()).map(wellFormedSheet),
    frames: frames.map(({ captured, element }) => ({ ...captured, element })),
    unreadFrames,
  };
  return { captured: withoutUndefined(captured), live: { nodes: live, frames: frames.map(({ live }) => live) } };
}

/** @param {Document | Element | null} [root] */
async function capture(root) {
  root ??= document;
  const scope = isElement(root) ? root : undefined;
  const owner = scope?.ownerDocument ?? /** @type {Document} */ (root);
  const { captured, live } = await captureDocument(owner, new Secrets(), scope);
  lastCapture = live;
  return captured;
}

/** Where the page's anchors lead. */
function links() {
  const anchors = allRoots().flatMap((root) => Array.from(root.querySelectorAll("a[href], area[href]")));
  const urls = anchors.flatMap((anchor) => {
    const href = anchor.getAttribute("href") ?? "";
    if (anchor.hasAttribute("download") || !URL.canParse(href, anchor.baseURI)) return [];
    return new URL(href, anchor.baseURI).href;
  });
  return Array.from(new Set(urls)).filter((url) => /^https?:/.test(url));
}
