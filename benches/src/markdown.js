// Figures as Markdown.

/** @param {number} value */
export const count = (value) => value.toLocaleString('en');

/** @param {number} seconds */
export const duration = (seconds) => seconds >= 1 ? `${seconds.toFixed(2)} s` : `${(1000 * seconds).toFixed(seconds < 0.1 ? 1 : 0)} ms`;

/** @param {number} bytes */
export const megabytes = (bytes) => `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;

/** @param {{seconds: number, bytes: number}} measurement */
export const cost = ({ seconds, bytes }) => `${duration(seconds)}, ${megabytes(bytes)}`;

/** @param {number} ratio */
export const factor = (ratio) => `${ratio.toFixed(ratio < 100 ? 2 : 0)}×`;

/** @param {Record<string, boolean>} goals Whether each part of a target, by name, was reached. */
export function outcome(goals) {
  const missed = Object.keys(goals).filter((goal) => !goals[goal]);
  return missed.length ? `**missed**: ${missed.join(', ')}` : 'met';
}

/** @param {Record<string, string>[]} rows Cells by the heading of their column. */
export function table(rows) {
  const headings = Object.keys(rows[0]);
  return [headings, headings.map(() => '---'), ...rows.map((row) => headings.map((heading) => row[heading]))]
    .map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
