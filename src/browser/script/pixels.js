// Reads the colors that the browser paints for text and behind it, from screenshots that the host takes.
//
// A round measures all the text that is in view, with three screenshots. The first has the text hidden. The second has
// it in a loud color, which shows where glyphs are visible even if they match their background. In the third a block of
// the text's color replaces the glyphs: it passes through the same opacity, filters and overlays, but is not anti-aliased.
/* global Scrolling, allRoots, animationsIn, childNodesOf, clock, hasArea, intersection, isElement, isInFullView, isText, lastCapture, textBoxes, union, viewportOf, wholePixels, windowOf */
/* exported frameOf, layoutChain, preparePixels, readPixels, styleOf */

/**
 * @typedef {{frame: number[], node: number}} PixelTarget
 * @typedef {{foreground: number[], background: number[], count: number}} PixelPair
 * @typedef {"hidden" | "glyphs" | "ink"} Look
 *
 * @typedef {object} Subject Text that is to be measured.
 * @property {PixelTarget} target
 * @property {"text" | "field" | "svg"} kind
 * @property {Element} element It gives the text its style.
 * @property {Range[]} ranges
 *
 * @typedef {Subject & {boxes: Box[], color: string}} PlacedSubject
 *
 * @typedef {object} PixelStep
 * @property {{x: number, y: number, width: number, height: number}} [clip] What to take a screenshot of, in the page.
 * @property {boolean} [beyondViewport]
 * @property {{x: number, y: number}} [scroll] Where the viewport is in the page.
 * @property {(PixelTarget & {pairs: PixelPair[]})[]} [pixels] The result, once there is no `clip`.
 */

const MOST_PAIRS = 64;
const MOST_EXACT_PAIRS = 16;
/** What is not measured by then stays undecided. */
const PIXEL_BUDGET_MS = 10_000;
const GLYPH_COLOR = "#f0f";
/** A pixel is in a glyph if it changes this much, and by this share of the most that one of the text does. */
const LEAST_CHANGE = 4;
const GLYPH_SHARE = 0.3;
const MARK = "data-huelint-ink";

/** @type {AsyncGenerator<PixelStep, PixelStep, ImageData> | undefined} */
let measuring;

/** @param {Element} element @param {string} [pseudo] */
function styleOf(element, pseudo) {
  return windowOf(element.ownerDocument).getComputedStyle(element, pseudo);
}

/** The element in whose box a node is laid out. @param {Element | Text} node @returns {Element | null} */
function layoutParent(node) {
  return node.assignedSlot ?? node.parentElement ?? /** @type {ShadowRoot | null} */ (node.parentNode)?.host ?? null;
}

/** The element and those around it, through shadow roots and frames. @param {Element} element */
function layoutChain(element) {
  const chain = [];
  for (let /** @type {Element | null} */ link = element; link;) {
    chain.push(link);
    link = layoutParent(link) ?? frameOf(link.ownerDocument);
  }
  return chain;
}

/** @param {Document} owner */
function frameOf(owner) {
  return owner === document ? null : (owner.defaultView?.frameElement ?? null);
}

/** @param {PixelTarget} target @returns {Subject[]} */
function subjectOf(target) {
  const node = target.frame.reduce((live, index) => live?.frames[index], lastCapture)?.nodes[target.node];
  if (!node?.isConnected || !node.ownerDocument.defaultView) return [];
  if (isElement(node) && ["input", "textarea", "select"].includes(node.localName)) {
    return [{ target, kind: "field", element: node, ranges: [] }];
  }
  const texts = childNodesOf(node).filter((child) => isText(child) && child.data.trim());
  const element = texts.length > 0 && layoutParent(/** @type {Text} */ (texts[0]));
  if (!element) return [];
  const ranges = texts.map((text) => {
    const range = node.ownerDocument.createRange();
    range.selectNodeContents(text);
    return range;
  });
  return [{ target, kind: "ownerSVGElement" in element ? "svg" : "text", element, ranges }];
}

/** The color of the glyphs, unless they are not shown or something else fills them. @param {Subject} subject */
function inkOf({ kind, element }) {
  const boxed = layoutChain(element).find((link) => styleOf(link).display !== "contents");
  if (!boxed?.checkVisibility({ opacityProperty: true }) || styleOf(element).visibility !== "visible") return undefined;
  const style = styleOf(element, element.matches(":placeholder-shown") ? "::placeholder" : undefined);
  const color = kind === "svg" ? style.fill : style.webkitTextFillColor;
  const isClear = /^none$|^rgba\(.*, 0\)$|\/ 0\)$/.test(color);
  return isClear || parseFloat(style.webkitTextStrokeWidth) > 0 ? undefined : color;
}

/** Holds animations and videos still between screenshots. Returns what lets them go on. */
function freeze() {
  const roots = allRoots();
  const timed = animationsIn(roots).filter(({ currentTime }) => typeof currentTime === "number");
  const videos = roots.flatMap((root) => Array.from(root.querySelectorAll("video")));
  // After `pause()`, a CSS animation would no longer obey its style.
  const rates = [...timed.filter(({ playState }) => playState === "running"), ...videos].map((player) => {
    const rate = player.playbackRate;
    player.playbackRate = 0;
    return { player, rate };
  });
  return () => rates.forEach(({ player, rate }) => (player.playbackRate = rate));
}

/** @param {PlacedSubject} subject @param {string} name @param {Look} look */
function ruleFor({ kind, color }, name, look) {
  const fill = look === "glyphs" ? GLYPH_COLOR : "transparent";
  if (kind === "text") {
    const block = look === "ink" ? color : "transparent";
    return `::highlight(${name}) { color: ${fill}; -webkit-text-fill-color: ${fill}; background-color: ${block} }`;
  }
  // Highlights reach neither into fields nor to SVG's fill. A thick line and a thick outline stand in for the block.
  const selector = `[${MARK}="${name}"]`;
  if (kind === "svg") {
    const outline = `stroke: ${color} !important; stroke-width: 3px !important; stroke-dasharray: none !important;
      stroke-linejoin: round !important; vector-effect: non-scaling-stroke !important;`;
    return `${selector} { fill: ${fill} !important; ${look === "ink" ? outline : ""} }`;
  }
  // Glyphs overhang the ends of the line. An outline covers that, but would paint a translucent color twice.
  const outline = /^rgba|\//.test(color) ? "" : `-webkit-text-stroke: 3px ${color} !important;`;
  const line = look === "ink" ? `text-decoration: line-through solid ${color} 1.3em !important; ${outline}` : "";
  return `${selector}, ${selector}::placeholder { -webkit-text-fill-color: ${fill} !important; caret-color: transparent !important }
    ${selector}:not(:placeholder-shown), ${selector}::placeholder { ${line} }`;
}

/** Changes how some text is painted, without moving anything, until `remove`. */
class Disguise {
  /** @type {Map<Document, CSSStyleSheet>} */
  #sheets = new Map();
  /** @type {Set<Document | ShadowRoot>} */
  #roots = new Set();
  /** One subject for each kind and color, by the name of its highlight or mark. @type {Map<string, PlacedSubject>} */
  #samples = new Map();
  /** @type {Element[]} */
  #marked = [];

  /** @param {PlacedSubject[]} subjects */
  constructor(subjects) {
    /** @type {Map<string, string>} */
    const names = new Map();
    for (const subject of subjects) {
      const key = `${subject.kind} ${subject.color}`;
      const name = names.get(key) ?? `huelint-${names.size}`;
      names.set(key, name);
      this.#samples.set(name, subject);
      this.#adoptSheet(subject.element);
      this.#mark(subject, name);
    }
  }

  /** @param {Look} [look] */
  show(look) {
    const rules = look ? Array.from(this.#samples, ([name, subject]) => ruleFor(subject, name, look)) : [];
    const still = `[${MARK}], [${MARK}] *, [${MARK}]::placeholder { transition: none !important }`;
    for (const sheet of this.#sheets.values()) sheet.replaceSync([still, ...rules].join("\n"));
  }

  remove() {
    // The old colors must be back before transitions are.
    this.show();
    for (const element of this.#marked) element.getBoundingClientRect();
    for (const element of this.#marked) element.removeAttribute(MARK);
    for (const owner of this.#sheets.keys()) {
      for (const name of this.#samples.keys()) owner.defaultView?.CSS.highlights.delete(name);
    }
    const ours = new Set(this.#sheets.values());
    for (const root of this.#roots)
      root.adoptedStyleSheets = root.adoptedStyleSheets.filter((sheet) => !ours.has(sheet));
  }

  /** @param {Element} element */
  #adoptSheet(element) {
    const owner = element.ownerDocument;
    const root = /** @type {Document | ShadowRoot} */ (element.getRootNode());
    if (this.#roots.has(root)) return;
    const sheet = this.#sheets.get(owner) ?? new (windowOf(owner).CSSStyleSheet)();
    this.#sheets.set(owner, sheet);
    this.#roots.add(root);
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  }

  /** @param {PlacedSubject} subject @param {string} name */
  #mark({ kind, element, ranges }, name) {
    if (kind !== "text") {
      element.setAttribute(MARK, name);
      this.#marked.push(element);
      return;
    }
    const view = windowOf(element.ownerDocument);
    const highlight = view.CSS.highlights.get(name) ?? new view.Highlight();
    for (const range of ranges) highlight.add(range);
    view.CSS.highlights.set(name, highlight);
  }
}

/** Where the text is on screen now. Nothing, if it cannot be measured. @param {Subject} subject @returns {PlacedSubject[]} */
function locate(subject) {
  const color = inkOf(subject);
  if (!color || textBoxes(subject).length === 0) return [];
  return [{ ...subject, color, boxes: screenBoxes(subject) }];
}

/** @param {Subject} subject */
function screenBoxes(subject) {
  const viewport = viewportOf(document);
  return textBoxes(subject)
    .map((box) => intersection(wholePixels(box), viewport))
    .filter(hasArea);
}

/** Splits text into rounds, so that no pixel could belong to two of a round. @param {PlacedSubject[]} subjects */
function roundsOf(subjects) {
  /** @type {PlacedSubject[][]} */
  const rounds = [];
  for (const subject of subjects) {
    /** @param {PlacedSubject} other */
    const collides = (other) => other.boxes.some((a) => subject.boxes.some((b) => hasArea(intersection(a, b))));
    const round = rounds.find((others) => !others.some(collides));
    if (round) round.push(subject);
    else rounds.push([subject]);
  }
  return rounds;
}

/** @param {Box[]} boxes @param {Box} area What the screenshots show. @param {Record<Look, ImageData>} shots */
function pairsIn(boxes, area, { hidden, glyphs, ink }) {
  const scale = hidden.width / (area.right - area.left);
  /** @type {{at: number, change: number}[]} */
  const changed = [];
  let most = 0;
  for (const { left, top, right, bottom } of boxes) {
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) {
        const at = 4 * (Math.floor((y - area.top) * scale) * hidden.width + Math.floor((x - area.left) * scale));
        let change = 0;
        for (let byte = at; byte < at + 3; byte++) change += Math.abs(glyphs.data[byte] - hidden.data[byte]);
        if (change >= LEAST_CHANGE) changed.push({ at, change });
        if (change > most) most = change;
      }
    }
  }

  /** @type {Map<string, PixelPair>} */
  const pairs = new Map();
  for (const { at } of changed.filter(({ change }) => change >= GLYPH_SHARE * most)) {
    const [foreground, background] = [ink, hidden].map(({ data }) => [data[at], data[at + 1], data[at + 2]]);
    const key = `${foreground} ${background}`;
    const pair = pairs.get(key) ?? { foreground, background, count: 0 };
    pair.count++;
    pairs.set(key, pair);
  }
  return quantize(Array.from(pairs.values()));
}

/** Keeps the most common and the most extreme pairs, and lets one of the others stand for those near it. @param {PixelPair[]} pairs */
function quantize(pairs) {
  pairs.sort((a, b) => b.count - a.count);
  if (pairs.length <= MOST_PAIRS) return pairs;

  /** @param {number[]} color */
  const brightness = ([red, green, blue]) => 2 * red + 7 * green + blue;
  /** @type {((pair: PixelPair) => number)[]} */
  const measures = [
    ({ foreground }) => brightness(foreground),
    ({ background }) => brightness(background),
    ({ foreground, background }) => Math.abs(brightness(foreground) - brightness(background)),
  ];
  const extremes = measures.flatMap((measure) => [
    pairs.reduce((a, b) => (measure(b) < measure(a) ? b : a)),
    pairs.reduce((a, b) => (measure(b) > measure(a) ? b : a)),
  ]);
  const exact = new Set([...pairs.slice(0, MOST_EXACT_PAIRS), ...extremes]);
  const others = pairs.filter((pair) => !exact.has(pair));

  for (let shift = 1; ; shift++) {
    /** @type {Map<string, PixelPair>} */
    const cells = new Map();
    for (const pair of others) {
      const key = [...pair.foreground, ...pair.background].map((channel) => channel >> shift).join();
      const cell = cells.get(key);
      if (cell) cell.count += pair.count;
      else cells.set(key, { ...pair });
    }
    if (exact.size + cells.size <= MOST_PAIRS) return [...exact, ...cells.values()];
  }
}

/**
 * @param {PlacedSubject[]} subjects
 * @returns {AsyncGenerator<PixelStep, NonNullable<PixelStep["pixels"]>, ImageData>}
 */
async function* measureRound(subjects) {
  const boxes = subjects.flatMap(({ boxes }) => boxes);
  if (boxes.length === 0) return subjects.map(({ target }) => ({ ...target, pairs: [] }));
  const area = boxes.reduce(union);
  const { scrollX, scrollY } = windowOf(document);
  const step = {
    clip: {
      x: scrollX + area.left,
      y: scrollY + area.top,
      width: area.right - area.left,
      height: area.bottom - area.top,
    },
    beyondViewport: false,
    scroll: { x: scrollX, y: scrollY },
  };
  const thaw = freeze();
  const disguise = new Disguise(subjects);
  try {
    const shots = /** @type {Record<Look, ImageData>} */ ({});
    for (const look of /** @type {Look[]} */ (["hidden", "glyphs", "ink"])) {
      disguise.show(look);
      shots[look] = yield step;
    }
    // Text that a script has moved or replaced meanwhile is not where it was looked for.
    const unmoved = subjects.filter(
      (subject) => JSON.stringify(screenBoxes(subject)) === JSON.stringify(subject.boxes),
    );
    return unmoved.map(({ target, boxes }) => ({ ...target, pairs: pairsIn(boxes, area, shots) }));
  } finally {
    disguise.remove();
    thaw();
  }
}

/** @param {PixelTarget[]} targets @returns {AsyncGenerator<PixelStep, PixelStep, ImageData>} */
async function* measureAll(targets) {
  const deadline = clock() + PIXEL_BUDGET_MS;
  const pending = new Set(windowOf(document).CSS?.highlights ? targets.flatMap(subjectOf) : []);
  const scrolling = new Scrolling();
  const pixels = [];
  try {
    while (pending.size > 0 && clock() < deadline) {
      let inView = Array.from(pending).filter(isInFullView);
      if (inView.length === 0) {
        // This one is then measured even if scrolling cannot show all of it.
        const [first] = pending;
        await scrolling.reveal(first);
        inView = Array.from(pending).filter((subject) => subject === first || isInFullView(subject));
      }
      for (const subject of inView) pending.delete(subject);
      for (const round of roundsOf(inView.flatMap(locate))) {
        if (clock() < deadline) pixels.push(...(yield* measureRound(round)));
      }
    }
    return { pixels };
  } finally {
    scrolling.restore();
  }
}

/** Starts to measure nodes of the last capture. It first undoes a measurement that was left unfinished. @param {PixelTarget[]} targets */
async function preparePixels(targets) {
  await measuring?.return({});
  measuring = measureAll(targets);
  return (await measuring.next()).value;
}

/** Takes the screenshot that the last step asked for. @param {string} base64 A PNG. */
async function readPixels(base64) {
  if (!measuring) throw new Error("readPixels() needs preparePixels() first");
  try {
    const binary = atob(base64);
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
    const bitmap = await createImageBitmap(new Blob([bytes]), { colorSpaceConversion: "none" });
    const { width, height } = bitmap;
    const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (
      new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true })
    );
    pen.drawImage(bitmap, 0, 0);
    bitmap.close();
    return (await measuring.next(pen.getImageData(0, 0, width, height))).value;
  } catch (error) {
    await measuring.return({});
    throw error;
  }
}
