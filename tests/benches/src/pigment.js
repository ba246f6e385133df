// Mixes the same paints with huelint and with Spectral.js, another Kubelka-Munk mixer, then prints
// the differences and draws both. Both estimate spectra from sRGB: neither is measured paint.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { table } from "./markdown.js";
import { percentile } from "./measure.js";
import { VERSIONS, library } from "./packages.js";
import { BINARY, REPOSITORY, requireBinary } from "./paths.js";

/** @typedef {{name: string, ours: string[], theirs: string[], differences: number[]}} Ramp */

const PICTURE = "docs/images/pigment.png";
const PAINTS = {
  blue: "#0000ff",
  yellow: "#ffff00",
  red: "#ff0000",
  green: "#008000",
  cyan: "#00ffff",
  magenta: "#ff00ff",
  white: "#ffffff",
  black: "#000000",
  cobalt: "#1a3f9c",
  lemon: "#f5d916",
  crimson: "#b3122e",
  ochre: "#c8892b",
  teal: "#0f7173",
};
/** @type {[keyof typeof PAINTS, keyof typeof PAINTS][]} */
const PAIRS = [
  ["blue", "yellow"],
  ["cobalt", "lemon"],
  ["red", "yellow"],
  ["red", "blue"],
  ["cyan", "magenta"],
  ["cyan", "yellow"],
  ["red", "green"],
  ["crimson", "teal"],
  ["ochre", "cobalt"],
  ["cobalt", "white"],
  ["crimson", "white"],
  ["black", "white"],
];
/** Percentages of the second paint. */
const STEPS = [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100];

/** @type {(first: string, second: string) => string[]} */
function mixWithHuelint(first, second) {
  const expressions = STEPS.map((share) => `mix(in pigment, ${first} ${100 - share}%, ${second} ${share}%)`);
  const output = execFileSync(BINARY, ["color", "--format", "json", ...expressions], { encoding: "utf8" });
  return output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).hex);
}

/** @type {(first: string, second: string) => string[]} */
function mixWithSpectral(first, second) {
  const { Color, mix } = library("spectral.js");
  return STEPS.map((share) =>
    mix([new Color(first), 1 - share / 100], [new Color(second), share / 100])
      .toString()
      .toLowerCase(),
  );
}

/** @type {(pair: typeof PAIRS[number]) => Ramp} */
function compare([first, second]) {
  const deltaEOK = library("culori").differenceEuclidean("oklab");
  const [ours, theirs] = [mixWithHuelint, mixWithSpectral].map((mix) => mix(PAINTS[first], PAINTS[second]));
  // The ends are unmixed paint, and would flatter the mean.
  const differences = ours.map((color, step) => deltaEOK(color, theirs[step])).slice(1, -1);
  return { name: `${first} and ${second}`, ours, theirs, differences };
}

/** @param {number[]} values */
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** @param {Ramp[]} ramps */
function figures(ramps) {
  const half = STEPS.indexOf(50);
  const all = ramps.flatMap(({ differences }) => differences);
  const rows = ramps.map(({ name, ours, theirs, differences }) => ({
    Paints: name,
    "huelint, half and half": `\`${ours[half]}\``,
    [`Spectral.js ${VERSIONS["spectral.js"]}`]: `\`${theirs[half]}\``,
    "Mean ΔE OK": mean(differences).toFixed(3),
    Largest: Math.max(...differences).toFixed(3),
  }));
  return (
    `${table(rows)}\n\nOver ${all.length} mixes, ΔE OK has a mean of ${mean(all).toFixed(3)}, a median of ` +
    `${percentile(all, 0.5).toFixed(3)} and a maximum of ${Math.max(...all).toFixed(3)}. About 0.02 is just noticeable.`
  );
}

/** Two columns of ramps, each with huelint's strip above that of Spectral.js. @param {Ramp[]} ramps */
function drawing(ramps) {
  const [margin, labels, swatch, strip, rowHeight] = [24, 84, 38, 28, 100];
  const rampWidth = STEPS.length * swatch;
  const [width, height] = [3 * margin + labels + 2 * rampWidth, margin + Math.ceil(ramps.length / 2) * rowHeight];
  const groups = ramps.map(({ name, ours, theirs, differences }, index) => {
    const strips = Object.entries({ huelint: ours, "Spectral.js": theirs }).flatMap(([mixer, colors], row) => [
      index % 2 ? "" : `<text x="${-labels}" y="${26 + row * strip}" fill="#4f4f4f">${mixer}</text>`,
      ...colors.map(
        (color, step) =>
          `<rect x="${step * swatch}" y="${8 + row * strip}" width="${swatch}" height="${strip}" fill="${color}"/>`,
      ),
    ]);
    return `<g transform="translate(${margin + labels + (index % 2) * (rampWidth + margin)} ${margin + 12 + Math.floor(index / 2) * rowHeight})">
      <text font-weight="bold">${name}</text>
      <text x="${rampWidth}" text-anchor="end" fill="#4f4f4f">mean ΔE OK ${mean(differences).toFixed(3)}</text>${strips.join("")}</g>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="Inter, DejaVu Sans, sans-serif" font-size="13">
    <rect width="100%" height="100%" fill="#f0f0f0"/>${groups.join("")}</svg>`;
}

try {
  if (process.argv.length > 2) throw new Error("there are no arguments; HUELINT_BINARY names the binary to compare");
  requireBinary();
  const ramps = PAIRS.map(compare);
  console.log(figures(ramps));
  const { Resvg } = library("@resvg/resvg-js");
  fs.writeFileSync(
    path.join(REPOSITORY, PICTURE),
    new Resvg(drawing(ramps), { fitTo: { mode: "zoom", value: 2 } }).render().asPng(),
  );
  console.error(`wrote ${PICTURE}`);
} catch (error) {
  console.error(`tests/benches/pigment: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 2;
}
