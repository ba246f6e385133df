// These functions are sent to the page, so each stands alone.

/**
 * Every computed value of every element and of its generated boxes, as indexes into `values`.
 * @typedef {{properties: string[], values: string[], boxes: {name: string, style: number[]}[]}} Snapshot
 */

/** A `Snapshot` as JSON text, which crosses to Node far quicker than objects do. */
export function takeSnapshot() {
  // Hiding the page ends its transitions and restarts its animations, however long it took to load.
  const root = document.documentElement;
  root.style.setProperty("display", "none", "important");
  root.getBoundingClientRect();
  root.style.removeProperty("display");
  // Part of the way, so that both the keyframes and the easing count.
  for (const animation of document.getAnimations()) {
    animation.pause();
    animation.currentTime = Number(animation.effect?.getComputedTiming().duration) * 0.3 || 0;
  }
  // A custom property is text that may be reprinted. It shows in the properties that use it.
  // A logical property repeats a physical one.
  const properties = [...getComputedStyle(root)].filter(
    (name) => !/^(--|transition-)|\b(block|inline)-(start|end|size)|(start|end)-(start|end)/.test(name),
  );

  /** What runs for each property, as a prefixed name is an alias and the last entry wins. @param {CSSStyleDeclaration} computed */
  function transitionsOf(computed) {
    const [names, ...lists] = ["property", "duration", "timing-function", "delay", "behavior"].map((part) =>
      computed.getPropertyValue(`transition-${part}`).split(/, (?![^(]*\))/),
    );
    const entries = new Map(
      names.map((name, at) => [name.replace(/^-webkit-/, ""), lists.map((list) => list[at % list.length])]),
    );
    return [...entries]
      .map(([name, parts]) => [name, ...parts].join(" "))
      .sort()
      .join(", ");
  }

  /** @type {Map<string, number>} */
  const values = new Map();
  /** @param {string} value */
  const indexOf = (value) => values.get(value) ?? values.set(value, values.size).size - 1;

  const boxes = [];
  for (const [at, element] of document.querySelectorAll("html, body, body *").entries()) {
    const name = `${[element.localName, ...element.classList].join(".")} (element ${at})`;
    const pseudos = ["::before", "::after"].filter((pseudo) => getComputedStyle(element, pseudo).content !== "none");
    if (element.hasAttribute("placeholder")) pseudos.push("::placeholder");
    for (const pseudo of ["", ...pseudos]) {
      const computed = getComputedStyle(element, pseudo);
      const style = [...properties.map((property) => computed.getPropertyValue(property)), transitionsOf(computed)];
      boxes.push({ name: name + pseudo, style: style.map(indexOf) });
    }
  }
  return JSON.stringify({ properties: [...properties, "transition"], values: [...values.keys()], boxes });
}

/** The values with every color as Chromium converts it to sRGB. @param {string[]} values */
export function inOneNotation(values) {
  const probe = document.body.appendChild(document.createElement("div"));
  return values.map((value) =>
    value.replace(/\b(?:rgba?|(?:ok)?l(?:ab|ch)|color)\([^()]*\)/g, (color) => {
      probe.style.color = "";
      probe.style.color = `color(from ${color} srgb r g b / alpha)`;
      const channels = probe.style.color && getComputedStyle(probe).color.match(/none|-?[\d.]+(?:e-?\d+)?/g);
      return channels
        ? `srgb(${[...channels, 1]
            .slice(0, 4)
            .map((channel) => Number(channel) || 0)
            .join(" ")})`
        : color;
    }),
  );
}
