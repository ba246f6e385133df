// What ten times the input costs: in each dimension of CSS and HTML, and for each other kind of source.
import * as inputs from "../inputs.js";
import { cost, count, factor } from "../markdown.js";
import { check, pairsJudged, sideBySide } from "../measure.js";
import { installInto } from "../packages.js";
import * as kinds from "../sources.js";

/**
 * @typedef {object} Dimension
 * @property {string} name
 * @property {number} size The smaller size: large enough that starting the process is a small part of its time.
 * @property {(count: number) => inputs.Files} generate
 * @property {string} [target] What to check, if not the whole folder.
 * @property {import('../packages.js').Tool} [tool] The project tool that the input needs.
 */

const LONGEST_LINE = 400;

/** @type {(...commands: import('../measure.js').Command[]) => import('../markdown.js').Result} */
export function growthResult(...commands) {
  const [, pairs] = commands.map(pairsJudged);
  const [small, large] = sideBySide(...commands);
  const [time, memory] = [large.seconds / small.seconds, large.bytes / small.bytes];
  const linesAreShort = large.output.split("\n").every((line) => line.length <= LONGEST_LINE);
  return {
    pairs,
    ours: cost(large),
    against: `A tenth: ${cost(small)}`,
    ratio: `${factor(time)} the time, ${factor(memory)} the memory`,
    target: "At most 12×",
    goals: { time: time <= 12, memory: memory <= 12, "short excerpts": linesAreShort },
  };
}

/** @param {Dimension} dimension */
function measure({ name, size, generate, target = ".", tool }) {
  const sizes = [size, 10 * size];
  /** @param {number} amount */
  function command(amount) {
    const folder = inputs.writeInput(`${name.toLowerCase().replaceAll(" ", "-")}-${amount}`, generate(amount));
    if (tool) installInto(tool, folder);
    return check(folder, target);
  }
  return { name: `${sizes.map(count).join(" → ")} ${name}`, run: () => growthResult(...sizes.map(command)) };
}

export const growth = [
  { name: "rules", size: 3000, generate: inputs.rules },
  { name: "stylesheets", size: 200, generate: inputs.project },
  { name: "variables", size: 5000, generate: inputs.variables },
  { name: "themes", size: 5, generate: inputs.themes },
  { name: "findings", size: 1000, generate: inputs.findings },
  { name: "findings on one line", size: 1000, generate: inputs.minified },
  { name: "modifiers of one hidden class", size: 500, generate: inputs.modifiers },
  { name: "attribute variants of one hidden class", size: 500, generate: inputs.attributeVariants },
  { name: "page elements", size: 5000, generate: inputs.elements, target: "index.html" },
  { name: "pages", size: 20, generate: inputs.site },
].map(measure);

export const sources = /** @type {Dimension[]} */ ([
  { name: "SCSS partials", size: 100, generate: kinds.scss },
  { name: "indented Sass partials", size: 100, generate: kinds.indentedSass },
  { name: "Less partials", size: 100, generate: kinds.less, tool: "less" },
  { name: "CSS modules", size: 100, generate: kinds.cssModules },
  ...Object.entries(kinds.TEMPLATES).map(([name, generate]) => ({ name: `${name} templates`, size: 100, generate })),
  ...Object.entries(kinds.COMPONENTS).map(([name, generate]) => ({ name: `${name} components`, size: 100, generate })),
]).map(measure);
