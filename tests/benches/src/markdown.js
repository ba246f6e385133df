// Figures as Markdown.

/**
 * @typedef {object} Result
 * @property {number} [pairs] How many pairs huelint judged.
 * @property {string} ours
 * @property {string} against
 * @property {string} ratio
 * @property {string} target
 * @property {Record<string, boolean>} goals Whether each part of the target, by name, was reached.
 *
 * @typedef {{name: string, run: (options: {manifest: string}) => Result | Promise<Result>}} Measure One row of the table.
 */

/** @param {number} value */
export const count = (value) => value.toLocaleString("en");

/** @param {number} seconds */
export const duration = (seconds) =>
  seconds >= 1 ? `${seconds.toFixed(2)} s` : `${(1000 * seconds).toFixed(seconds < 0.1 ? 1 : 0)} ms`;

/** @param {number} bytes */
export const megabytes = (bytes) => `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;

/** @param {{seconds: number, bytes: number}} measurement */
export const cost = ({ seconds, bytes }) => `${duration(seconds)}, ${megabytes(bytes)}`;

/** @param {number} ratio */
export const factor = (ratio) => `${ratio.toFixed(ratio < 100 ? 2 : 0)}×`;

/** @param {Result['goals']} goals */
function outcome(goals) {
  const missed = Object.keys(goals).filter((goal) => !goals[goal]);
  return missed.length ? `**missed**: ${missed.join(", ")}` : "met";
}

/** @param {string[]} cells */
const line = (cells) => `| ${cells.join(" | ")} |`;

/** @param {string[]} columns */
const heading = (columns) => `${line(columns)}\n${line(columns.map(() => "---"))}`;

/** @param {Record<string, string>[]} rows Cells by the heading of their column. */
export const table = (rows) =>
  [heading(Object.keys(rows[0])), ...rows.map((cells) => line(Object.values(cells)))].join("\n");

export const HEADING = heading(["Section", "Input", "Pairs", "huelint", "Compared with", "Ratio", "Target", "Outcome"]);

/** @type {(section: string, name: string, result: Result) => string} */
export const row = (section, name, { pairs, ours, against, ratio, target, goals }) =>
  line([`\`${section}\``, name, pairs === undefined ? "" : count(pairs), ours, against, ratio, target, outcome(goals)]);

/** @type {(section: string, name: string) => string} */
export const failedRow = (section, name) => line([`\`${section}\``, name, "", "", "", "", "", "**not measured**"]);
