// `huelint check` on a React and Tailwind application: beside Biome, at two sizes, and in the editor.
import fs from 'node:fs';
import path from 'node:path';
import { editingRows } from '../editing.js';
import { dark, faint, writeInput } from '../inputs.js';
import { cost, count, factor, outcome, table } from '../markdown.js';
import { check, completeReport, sideBySide } from '../measure.js';
import { VERSIONS, installed, nativeBinary } from '../packages.js';
import { hasFailure, panelFile, reactApp } from '../react-app.js';

const SIZES = [100, 1000];
const SERIES = { edits: 100, file: panelFile(0), watched: panelFile(0), old: /text-gray-600/ };
const SCENARIOS = [
  { ...SERIES, name: 'between two classes', broken: () => 'text-gray-400', mended: () => 'text-gray-700' },
  // Tailwind has not seen these classes, so each edit must ask it.
  { ...SERIES, name: 'to a new class each', broken: arbitrary(faint), mended: arbitrary(dark) },
];

/** @param {(index: number) => string} color @returns {(index: number) => string} */
function arbitrary(color) {
  return (index) => `text-[${color(5000 + index)}]`;
}

/** Writes the application and checks it once, which fills the cache. It throws unless every planted failure is found. @param {number} size */
function prepare(size) {
  const files = reactApp(size);
  const folder = writeInput(`react-${size}`, files);
  fs.cpSync(path.join(installed('tailwindcss'), 'tailwindcss'), path.join(folder, 'node_modules/tailwindcss'), { recursive: true });
  const command = check(folder);
  const { diagnostics, pairs, undecided } = completeReport(command);
  const reported = new Set(diagnostics.filter(({ rule }) => rule === 'contrast').map(({ file }) => file));
  for (let n = 0; n < size; n++) {
    if (hasFailure(n) && !reported.has(panelFile(n))) throw new Error(`check missed the failure in ${path.join(folder, panelFile(n))}`);
  }
  return { files, folder, command, pairs, undecided };
}

export async function measureComponents() {
  const [small, large] = SIZES.map(prepare);
  const [ofSmall, warm, cold, biome] = sideBySide(
    small.command,
    large.command,
    { ...large.command, prepare: ['rm', '-rf', 'node_modules/.cache/huelint'] },
    { argv: [nativeBinary('@biomejs/biome', 'biome'), 'lint', 'app', 'components'], cwd: large.folder, statuses: [0, 1] },
  );
  if (!(Number(/Checked (\d+) files/.exec(biome.output)?.[1]) > SIZES[1])) throw new Error('Biome did not check every component');
  const speed = biome.seconds / warm.seconds;
  const [time, memory] = [warm.seconds / ofSmall.seconds, warm.bytes / ofSmall.bytes];
  const againstBiome = {
    Input: `${count(SIZES[1])} components`,
    Pairs: count(large.pairs),
    Undecided: count(large.undecided),
    'huelint, warm cache': cost(warm),
    'huelint, cold': cost(cold),
    [`Biome ${VERSIONS['@biomejs/biome']}`]: cost(biome),
    'Speed, warm': factor(speed),
    'Target: faster, at most 300 MB': outcome({ speed: speed > 1, memory: warm.bytes <= 300e6 }),
  };
  const growth = {
    Input: `${SIZES.map(count).join(' → ')} components`,
    Pairs: [small.pairs, large.pairs].map(count).join(' → '),
    Small: cost(ofSmall),
    Large: cost(warm),
    Time: factor(time),
    Memory: factor(memory),
    'Target: at most 12×': outcome({ time: time <= 12, memory: memory <= 12 }),
  };
  const editing = await editingRows(large.folder, large.files, SCENARIOS, cold.seconds);
  return [[againstBiome], [growth], editing].map(table).join('\n\n');
}
