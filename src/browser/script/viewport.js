// Finds where text is on the screen, and brings it into view.
//
// The page is scrolled as a reader would scroll it, since fixed backgrounds and inner scrollers paint nothing out of view.
/* global allRoots, animationsIn, clock, frameOf, isPassing, layoutChain, sleep, styleOf, windowOf */
/* exported Scrolling, hasArea, intersection, isInFullView, textBoxes, union, viewportOf, wholePixels */

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box In the top window's viewport. */

const AFTER_SCROLL_MS = 1000;

/** @param {Box} box @param {Document} owner The document in whose viewport it is given. @returns {Box} */
function inTopViewport({ left, top, right, bottom }, owner) {
  const frame = frameOf(owner);
  if (!frame) return { left, top, right, bottom };
  const outer = frame.getBoundingClientRect();
  const scale = outer.width / /** @type {HTMLElement} */ (frame).offsetWidth;
  const { paddingLeft, paddingTop } = styleOf(frame);
  const x = (/** @type {number} */ at) => outer.left + scale * (frame.clientLeft + parseFloat(paddingLeft) + at);
  const y = (/** @type {number} */ at) => outer.top + scale * (frame.clientTop + parseFloat(paddingTop) + at);
  return inTopViewport({ left: x(left), top: y(top), right: x(right), bottom: y(bottom) }, frame.ownerDocument);
}

/** @param {Element} element */
function boxOf(element) {
  return inTopViewport(element.getBoundingClientRect(), element.ownerDocument);
}

/** @param {Subject} subject */
function textBoxes({ kind, element, ranges }) {
  if (kind === "field") return [boxOf(element)];
  const rectangles = ranges.flatMap((range) => Array.from(range.getClientRects()));
  return rectangles.filter(hasArea).map((rectangle) => inTopViewport(rectangle, element.ownerDocument));
}

/** @param {Box} box */
function hasArea({ left, top, right, bottom }) {
  return right > left && bottom > top;
}

/** @param {Box} a @param {Box} b */
function intersection(a, b) {
  const { max, min } = Math;
  return {
    left: max(a.left, b.left),
    top: max(a.top, b.top),
    right: min(a.right, b.right),
    bottom: min(a.bottom, b.bottom),
  };
}

/** @param {Box} a @param {Box} b */
function union(a, b) {
  const { max, min } = Math;
  return {
    left: min(a.left, b.left),
    top: min(a.top, b.top),
    right: max(a.right, b.right),
    bottom: max(a.bottom, b.bottom),
  };
}

/** The pixels that are wholly in the box, as its edges are anti-aliased. @param {Box} box */
function wholePixels({ left, top, right, bottom }) {
  const { ceil, floor } = Math;
  return { left: ceil(left) + 1, top: ceil(top) + 1, right: floor(right) - 1, bottom: floor(bottom) - 1 };
}

/** @param {Document} owner */
function viewportOf(owner) {
  const { innerWidth, innerHeight } = windowOf(owner);
  return inTopViewport({ left: 0, top: 0, right: innerWidth, bottom: innerHeight }, owner);
}

/** What a reader can scroll to see the element, innermost first. @param {Element} element */
function scrollersOf(element) {
  return layoutChain(element).flatMap((link) => {
    const owner = link.ownerDocument;
    if (link === owner.documentElement) return { scroller: owner.scrollingElement ?? link, port: viewportOf(owner) };
    const overflows = link.scrollHeight > link.clientHeight || link.scrollWidth > link.clientWidth;
    if (link === element || !overflows || !/auto|scroll/.test(styleOf(link).overflow)) return [];
    return { scroller: link, port: boxOf(link) };
  });
}

/** Whether a fixed header or banner is over the text, from which scrolling may free it. @param {Subject} subject @param {Box} box */
function isUnderBar({ element }, box) {
  const own = new Set(layoutChain(element));
  return [box.top + 1, box.bottom - 1].some((y) => {
    const hit = document.elementFromPoint((box.left + box.right) / 2, y);
    const pinned =
      hit && layoutChain(hit).find((link) => !own.has(link) && /fixed|sticky/.test(styleOf(link).position));
    return pinned && pinned.clientHeight < windowOf(document).innerHeight / 2;
  });
}

/** @param {Subject} subject */
function isInFullView(subject) {
  const boxes = textBoxes(subject);
  if (boxes.length === 0) return true;
  const box = boxes.reduce(union);
  /** @param {Box} port */
  const isIn = (port) =>
    box.top >= port.top - 2 && box.bottom <= port.bottom + 2 && box.left >= port.left - 2 && box.left < port.right;
  if (!isIn(viewportOf(document))) return false;
  return scrollersOf(subject.element).every(({ port }) => isIn(port)) && !isUnderBar(subject, box);
}

/** Scrolls text into view, and remembers the way back. */
class Scrolling {
  /** @type {Map<Element, {left: number, top: number}>} */
  #origins = new Map();

  /** @param {Subject} subject */
  async reveal(subject) {
    // Near the top, so that much of what follows is in view too.
    let moved = this.#place(subject, 0.15);
    if (!isInFullView(subject)) moved = this.#place(subject, 0.5) || moved;
    if (moved) await reactionsToScrolling();
  }

  restore() {
    for (const [scroller, origin] of this.#origins) scroller.scrollTo({ ...origin, behavior: "instant" });
  }

  /** @param {Subject} subject @param {number} share How much of the spare room is to be above the text. */
  #place(subject, share) {
    let moved = false;
    for (const { scroller, port } of scrollersOf(subject.element)) {
      const boxes = textBoxes(subject);
      if (boxes.length === 0) break;
      const box = boxes.reduce(union);
      const before = { left: scroller.scrollLeft, top: scroller.scrollTop };
      if (!this.#origins.has(scroller)) this.#origins.set(scroller, before);
      const room = Math.max(0, port.bottom - port.top - (box.bottom - box.top));
      const left = box.left < port.left || box.right > port.right ? box.left - port.left : 0;
      scroller.scrollBy({ left, top: box.top - port.top - share * room, behavior: "instant" });
      moved ||= scroller.scrollLeft !== before.left || scroller.scrollTop !== before.top;
    }
    return moved;
  }
}

/** Lets lazy images load, and what scrolling reveals fade in. */
async function reactionsToScrolling() {
  const viewport = viewportOf(document);
  const deadline = clock() + AFTER_SCROLL_MS;
  /** @param {HTMLImageElement} image */
  const isAwaited = (image) => !image.complete && hasArea(intersection(boxOf(image), viewport));
  while (clock() < deadline) {
    await sleep(50);
    const roots = allRoots();
    const loading = roots.some((root) => Array.from(root.querySelectorAll("img")).some(isAwaited));
    if (!loading && !animationsIn(roots).some(isPassing)) return;
  }
}
