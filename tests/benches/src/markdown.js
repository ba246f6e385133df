// Figures as Markdown.

/**
 * @typedef {object} Result
 * @property {{judged: number, undecided: number}} [pairs] They show whether speed came from giving up.
 * @property {string} ours
 * @property {string} against
 * @property {string} ratio
 * @property {string} target
 * @property {Record<string, boolean>} goals Whether each part of the target, by name, was reached.
 *
 * @typedef {{name: string, run: () => Result | Promise<Result>}} Measure One row of the table.
 */

/** @param {number} value */
const count = (value) => value.toLocaleString("en");

/** @param {number} seconds */
export const duration = (seconds) =>
  seconds >= 1 ? `${seconds.toFixed(2)} s` : `${(1000 * seconds).toFixed(seconds < 0.1 ? 1 : 0)} ms`;

/** @param {number} bytes */
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;

/** @param {{seconds: number, bytes: number}} measurement */
export const cost = ({ seconds, bytes }) => `${duration(seconds)}, ${megabytes(bytes)}`;

/** @param {{cpuSeconds: number, bytes: number}} measurement */
export const cpuCost = ({ cpuSeconds, bytes }) => `${duration(cpuSeconds)} CPU, ${megabytes(bytes)}`;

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

export const HEADING = heading(["Row", "Pairs (undecided)", "huelint", "Compared with", "Ratio", "Goal", "Outcome"]);

/** @type {(name: string, result: Result) => string} */
export function row(name, { pairs, ours, against, ratio, target, goals }) {
  const counts = pairs ? `${count(pairs.judged)} (${count(pairs.undecided)})` : "";
  return line([name, counts, ours, against, ratio, target, outcome(goals)]);
}

/** @param {string} name */
export const failedRow = (name) => line([name, "", "", "", "", "", "**not measured**"]);
