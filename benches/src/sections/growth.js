// What ten times the input costs.
import * as inputs from '../inputs.js';
import { cost, count, factor, outcome, table } from '../markdown.js';
import { check, pairsJudged, sideBySide } from '../measure.js';

const LONGEST_LINE = 400;

/** The smaller size of each is large enough that starting the process is a small part of its time. */
const DIMENSIONS = [
  { name: 'rules', size: 3000, generate: inputs.rules },
  { name: 'files', size: 200, generate: inputs.project },
  { name: 'variables', size: 5000, generate: inputs.variables },
  { name: 'themes', size: 5, generate: inputs.themes },
  { name: 'findings', size: 1000, generate: inputs.findings },
  { name: 'page elements', size: 5000, generate: inputs.elements, target: 'index.html' },
  { name: 'findings on one line', size: 1000, generate: inputs.minified },
];

export const measureGrowth = () => table(DIMENSIONS.map(({ name, size, generate, target = '.' }) => {
  const sizes = [size, 10 * size];
  const commands = sizes.map((amount) => check(inputs.writeInput(`${name.replaceAll(' ', '-')}-${amount}`, generate(amount)), target));
  const pairs = commands.map(pairsJudged);
  const [small, large] = sideBySide(...commands);
  const [time, memory] = [large.seconds / small.seconds, large.bytes / small.bytes];
  const linesAreShort = large.output.split('\n').every((line) => line.length <= LONGEST_LINE);
  return {
    Input: `${sizes.map(count).join(' → ')} ${name}`,
    Pairs: pairs.map(count).join(' → '),
    Small: cost(small),
    Large: cost(large),
    Time: factor(time),
    Memory: factor(memory),
    'Target: at most 12×': outcome({ time: time <= 12, memory: memory <= 12, 'short excerpts': linesAreShort }),
  };
}));
