/**
 * Runs in the browser. Gives each text that is shown, with its color and the nearest background, as "#rrggbb on #rrggbb".
 * It does no compositing, so it refuses a translucent color.
 */
export function paintedTexts() {
  /** @param {string} color */
  function hex(color) {
    const channels = /^rgb\((\d+), (\d+), (\d+)\)$/.exec(color)?.slice(1);
    if (!channels) throw new Error(`${color} is not an opaque color`);
    return `#${channels.map((channel) => Number(channel).toString(16).padStart(2, "0")).join("")}`;
  }

  /** The children as they are rendered, through shadow roots and slots. @param {Element} element */
  function childrenOf(element) {
    const assigned = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
    return assigned.length > 0 ? assigned : [...(element.shadowRoot ?? element).childNodes];
  }

  /** @param {Element} element @param {string} behind @returns {{text: string, pair: string}[]} */
  function textsIn(element, behind) {
    const { display, color, backgroundColor, opacity } = getComputedStyle(element);
    if (display === "none") return [];
    if (opacity !== "1") throw new Error(`<${element.localName}> is translucent`);
    const paints = display !== "contents" && backgroundColor !== "rgba(0, 0, 0, 0)";
    const background = paints ? hex(backgroundColor) : behind;
    return childrenOf(element).flatMap((node) => {
      if (node instanceof Element) return textsIn(node, background);
      const text = node instanceof Text && node.data.trim();
      return text ? [{ text, pair: `${hex(color)} on ${background}` }] : [];
    });
  }

  return textsIn(document.documentElement, "#ffffff");
}
