// `huelint check` on one stylesheet beside Biome and stylelint.
import fs from 'node:fs';
import path from 'node:path';
import { frameworks, writeInput } from '../inputs.js';
import { cost, count, factor, outcome, table } from '../markdown.js';
import { check, pairsJudged, sideBySide } from '../measure.js';
import { VERSIONS, installed, nativeBinary } from '../packages.js';

export const measureCheck = () => table(frameworks().map((file) => {
  const name = path.basename(file);
  // The peers get a folder of their own, where they find no other settings and nothing else to scan.
  const cwd = writeInput(`${path.parse(file).name}-peers`, {
    [name]: fs.readFileSync(file, 'utf8'),
    'biome.json': '{}',
    '.stylelintrc.json': JSON.stringify({ rules: { 'color-no-invalid-hex': true } }),
  });
  const command = check(path.dirname(file), name);
  const pairs = pairsJudged(command);
  const [ours, biome, stylelint] = sideBySide(
    command,
    { argv: [nativeBinary('@biomejs/biome', 'biome'), 'lint', name], cwd, statuses: [0, 1] },
    { argv: [process.execPath, path.join(installed('stylelint'), 'stylelint/bin/stylelint.mjs'), name], cwd },
  );
  if (!biome.output.includes('Checked 1 file')) throw new Error(`Biome did not check ${name}`);
  const speed = biome.seconds / ours.seconds;
  return {
    Input: name,
    Pairs: count(pairs),
    huelint: cost(ours),
    [`Biome ${VERSIONS['@biomejs/biome']}`]: cost(biome),
    [`stylelint ${VERSIONS.stylelint}`]: cost(stylelint),
    'Speed against Biome': factor(speed),
    'Target: 3×, under 100 MB': outcome({ speed: speed >= 3, memory: ours.bytes < 100e6 }),
  };
}));
