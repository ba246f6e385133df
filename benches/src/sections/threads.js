// A large project on one thread and on two.
import { project, writeInput } from '../inputs.js';
import { cost, count, factor, outcome, table } from '../markdown.js';
import { check, pairsJudged, sideBySide } from '../measure.js';

export function measureThreads() {
  const command = check(writeInput('project', project(2000)));
  const pairs = pairsJudged(command);
  const [one, two] = sideBySide(...['1', '2'].map((threads) => ({ ...command, env: { RAYON_NUM_THREADS: threads } })));
  const speed = one.seconds / two.seconds;
  return table([{
    Input: '2,000 components and a token file',
    Pairs: count(pairs),
    'One thread': cost(one),
    'Two threads': cost(two),
    Speed: factor(speed),
    'Target: 1.6×': outcome({ speed: speed >= 1.6 }),
  }]);
}
