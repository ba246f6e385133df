// Builds elements. Text from the checked files reaches the document only as text nodes and
// attribute values, never as markup.
/* exported byId, code, counted, field, fill, html, icon, number, prose, svg, VERDICT_ORDER, VERDICTS */

/** @typedef {Node | string | false | null | undefined} Child */

const CIRCLE = 'M8 1.5a6.5 6.5 0 1 0 0 13a6.5 6.5 0 1 0 0-13';

/** Each verdict has its own shape and word, so that none rests on color alone. */
const VERDICTS = {
  error: { rank: 0, name: 'Error', filter: 'Errors', icon: `${CIRCLE}M5.8 5.8l4.4 4.4m0-4.4l-4.4 4.4` },
  warning: { rank: 1, name: 'Warning', filter: 'Warnings', icon: 'M8 1.8l6.8 12H1.2zM8 6.5v3m0 2.1v.1' },
  undecided: { rank: 2, name: 'Undecided', filter: 'Undecided', icon: `${CIRCLE}M6.2 6.4a1.8 1.8 0 1 1 2.6 1.6q-.8.4-.8 1m0 2.4v.1` },
  pass: { rank: 3, name: 'Pass', filter: 'Passing', icon: `${CIRCLE}M5.2 8.2l2 2l3.6-4.2` },
};
const VERDICT_ORDER = /** @type {Verdict[]} */ (Object.keys(VERDICTS));

/**
 * @template {Element} T
 * @param {T} node
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  for (const child of children) if (child) node.append(child);
  return node;
}

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: Child[]) => HTMLElement} */
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: Child[]) => SVGElement} */
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
const field = (id) => /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(id));

/** @param {string} text */
const code = (text) => html('code', {}, text);

/** A sentence, with what stands in backticks set as code. @param {string} text */
const prose = (text) => text.split(/`([^`]+)`/).map((part, at) => at % 2 ? code(part) : part);

/** @param {Verdict} verdict */
const icon = (verdict) =>
  svg('svg', { class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': 'true' }, svg('path', { d: VERDICTS[verdict].icon }));

/** @param {number} count */
const number = (count) => count.toLocaleString('en');

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
