// Waits until a page has finished rendering.
//
// The files of this folder are joined inside one function, in the order settle, sheets, capture, pixels. They reach
// the page through `document`, which a host without a browser passes in.
/* exported settle, clock, sleep, windowOf, framedDocument, isFrame, allRoots, isPassing, animationsIn */

const POLL_MS = 25;
/** What still changes after this long and this often is a clock, a ticker or a spinner: it will never stop. */
const RESTLESS_MS = 1500;
const RESTLESS_CHANGES = 3;
/** A longer animation is worth waiting for only if it changes colors. A toast's countdown does not. */
const LONG_ANIMATION_MS = 2000;
const PAINT_PROPERTY = /color|opacity|visibility|filter|background$|fill|^--/i;

/** How long the page's clock has stood still, as a test may have paused it. */
let pausedMs = 0;

function clock() {
  return performance.now() + pausedMs;
}

/** @param {number} delay In milliseconds. */
async function sleep(delay) {
  const before = performance.now();
  // Fake timers leave the scheduler alone.
  const { scheduler } = /** @type {any} */ (globalThis);
  await new Promise((resolve) =>
    scheduler?.postTask ? scheduler.postTask(resolve, { delay }) : setTimeout(resolve, delay),
  );
  if (performance.now() === before) pausedMs += delay;
}

/** @param {Document} owner */
function windowOf(owner) {
  return /** @type {Window & typeof globalThis} */ (owner.defaultView);
}

/** Null for other elements, and for a frame of another origin. @param {Element} element */
function framedDocument(element) {
  if (!isFrame(element)) return null;
  const inner = /** @type {HTMLIFrameElement} */ (element).contentDocument;
  return inner?.documentElement ? inner : null;
}

/** @param {Element} element */
function isFrame(element) {
  return element.localName === "iframe" || element.localName === "frame";
}

/** The document, its open shadow roots and its same-origin frames, at any depth. */
function allRoots() {
  /** @type {(Document | ShadowRoot)[]} */
  const roots = [document];
  for (const root of roots) {
    for (const element of root.querySelectorAll("*")) {
      const inner = element.shadowRoot ?? framedDocument(element);
      if (inner) roots.push(inner);
    }
  }
  return roots;
}

/** Tells a page that is still being built from one whose parts merely keep moving. */
class ChangeHistory {
  /** @type {WeakMap<Node, Map<string, {since: number, last: number, count: number}>>} */
  #changes = new WeakMap();
  /** @type {WeakMap<Node, number>} */
  #mostChildren = new WeakMap();

  /** Notes a change, and tells whether it is news. @param {Node} node @param {string} kind @param {number} now */
  note(node, kind, now) {
    const kinds = this.#changes.get(node) ?? new Map();
    const change = kinds.get(kind) ?? { since: now, last: -1, count: 0 };
    this.#changes.set(node, kinds.set(kind, change));
    // One render may touch a node many times.
    if (change.last !== now) change.count++;
    change.last = now;
    return change.count <= RESTLESS_CHANGES || now - change.since < RESTLESS_MS;
  }

  /** @param {MutationRecord} record @param {number} now */
  noteMutation({ type, target, attributeName }, now) {
    if (type === "attributes") return this.note(target, `@${attributeName}`, now);
    if (type === "characterData") return this.note(target.parentNode ?? target, "content", now);
    // A list that keeps growing is still loading, however long that takes.
    const children = /** @type {Element} */ (target).childElementCount;
    const grew = children > (this.#mostChildren.get(target) ?? 0);
    if (grew) this.#mostChildren.set(target, children);
    return this.note(target, "content", now) || grew;
  }
}

/** Whether the animation is on its way to a state that matters. @param {Animation} animation */
function isPassing({ effect, playState, playbackRate }) {
  if (playState !== "running" || playbackRate === 0 || !effect) return false;
  // An animation that scrolling drives ends at a percentage.
  const { endTime } = effect.getComputedTiming();
  if (typeof endTime !== "number" || endTime === Infinity) return false;
  if (endTime <= LONG_ANIMATION_MS) return true;
  const keyframes = /** @type {KeyframeEffect} */ (effect).getKeyframes();
  return keyframes.some((keyframe) => Object.keys(keyframe).some((property) => PAINT_PROPERTY.test(property)));
}

/** @param {(Document | ShadowRoot)[]} roots */
function animationsIn(roots) {
  return roots.flatMap((root) => root.getAnimations?.() ?? []);
}

/**
 * @param {{waitFor?: string | null, quietMs: number, timeoutMs: number}} options
 * @returns {Promise<{settled: true} | {settled: false, cause: "selector" | "mutations" | "animations"}>}
 */
async function settle({ waitFor, quietMs, timeoutMs }) {
  const start = clock();
  const history = new ChangeHistory();
  const observed = new WeakSet();
  /** Whether each animation was news when it began: a carousel starts new ones for ever. */
  const awaited = new WeakMap();
  let lastMutation = start;
  let lastAnimation = -Infinity;

  const observer = new (windowOf(document).MutationObserver)((records) => {
    const now = clock();
    for (const record of records) if (history.noteMutation(record, now)) lastMutation = now;
  });

  /** @param {Animation} animation @param {number} now */
  function isAwaited(animation, now) {
    const { target } = /** @type {KeyframeEffect} */ (animation.effect);
    if (!awaited.has(animation)) awaited.set(animation, target && history.note(target, "animation", now));
    return awaited.get(animation);
  }

  try {
    for (let now = start; ; now = clock()) {
      // Attaching a shadow root or loading a frame notifies nobody, so they are looked for each time.
      const roots = allRoots();
      for (const root of roots.filter((root) => !observed.has(root))) {
        observed.add(root);
        observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
        lastMutation = now;
      }
      const passing = animationsIn(roots).filter(isPassing);
      if (passing.filter((animation) => isAwaited(animation, now)).length > 0) lastAnimation = now;

      const found = !waitFor || roots.some((root) => root.querySelector(waitFor));
      const quiet = lastAnimation < now && now - Math.max(lastMutation, lastAnimation) >= quietMs;
      const late = now - start >= timeoutMs;
      // A font that never arrives changes no color.
      if (found && quiet && (late || document.fonts?.status !== "loading")) return { settled: true };
      if (late && !found) return { settled: false, cause: "selector" };
      if (late) return { settled: false, cause: lastAnimation > lastMutation ? "animations" : "mutations" };
      await sleep(POLL_MS);
    }
  } finally {
    observer.disconnect();
  }
}
