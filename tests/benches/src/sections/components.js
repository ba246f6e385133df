// `huelint check` on a React and Tailwind application: beside Biome, at two sizes, and in the editor.
import path from "node:path";
import { editingResult } from "../editing.js";
import { dark, faint, writeInput } from "../inputs.js";
import { cost, duration, factor } from "../markdown.js";
import { check, completeReport, sideBySide } from "../measure.js";
import { VERSIONS, installInto, nativeBinary } from "../packages.js";
import { hasFailure, panelFile, reactApp } from "../react-app.js";
import { growthResult } from "./growth.js";

const SIZE = 1000;

/** Writes the application and checks it once, which fills the cache. It throws unless every planted failure is found. @param {number} size */
function prepare(size) {
  const files = reactApp(size);
  const folder = writeInput(`react-${size}`, files);
  installInto("tailwindcss", folder);
  const warm = check(folder);
  const { diagnostics, pairs, undecided } = completeReport(warm);
  if (undecided) throw new Error(`check left ${undecided} pairs undecided in ${folder}`);
  const reported = new Set(diagnostics.filter(({ rule }) => rule === "contrast").map(({ file }) => file));
  for (let n = 0; n < size; n++) {
    if (hasFailure(n) && !reported.has(panelFile(n)))
      throw new Error(`check missed the failure in ${path.join(folder, panelFile(n))}`);
  }
  return { files, folder, pairs, warm, cold: { ...warm, prepare: ["rm", "-rf", "node_modules/.cache/huelint"] } };
}

function besideBiome() {
  const app = prepare(SIZE);
  const [warm, cold, biome] = sideBySide(app.warm, app.cold, {
    argv: [nativeBinary("@biomejs/biome", "biome"), "lint", "app", "components"],
    cwd: app.folder,
    statuses: [0, 1],
  });
  if (!(Number(/Checked (\d+) files/.exec(biome.output)?.[1]) > SIZE))
    throw new Error("Biome did not check every component");
  const speed = biome.seconds / warm.seconds;
  return {
    pairs: app.pairs,
    ours: `${cost(warm)}; cold ${duration(cold.seconds)}`,
    against: `Biome ${VERSIONS["@biomejs/biome"]}: ${cost(biome)}`,
    ratio: `${factor(speed)} as fast`,
    target: "Faster, at most 300 MB",
    goals: { speed: speed > 1, memory: warm.bytes <= 300e6 },
  };
}

/** @type {(broken: (version: number) => string, mended: (version: number) => string) => Promise<import('../markdown.js').Result>} */
function edit(broken, mended) {
  const app = prepare(SIZE);
  const [cold] = sideBySide(app.cold);
  const scenario = { edits: 100, file: panelFile(0), watched: panelFile(0), old: /text-gray-600/, broken, mended };
  return editingResult(app.folder, app.files, scenario, cold.seconds);
}

/** @type {(color: (index: number) => string) => (index: number) => string} */
const arbitrary = (color) => (index) => `text-[${color(5000 + index)}]`;

export const components = [
  { name: "1,000 React components with Tailwind, beside a linter", run: besideBiome },
  { name: "100 → 1,000 of those components", run: () => growthResult(prepare(SIZE / 10).warm, prepare(SIZE).warm) },
  {
    name: "100 edits between two classes",
    run: () =>
      edit(
        () => "text-gray-400",
        () => "text-gray-700",
      ),
  },
  // Tailwind has not seen these classes, so each edit must ask it.
  { name: "100 edits to a new class each", run: () => edit(arbitrary(faint), arbitrary(dark)) },
];
