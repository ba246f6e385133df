// `huelint check` on Bootstrap's Sass beside the npm `sass` command, which only compiles it.
import path from 'node:path';
import { cost, count, factor, outcome, table } from '../markdown.js';
import { check, pairsJudged, sideBySide } from '../measure.js';
import { VERSIONS, installed, packageFile } from '../packages.js';

export function measureSass() {
  const { dir: cwd, base: name } = path.parse(packageFile('bootstrap@5.3.9', 'scss/bootstrap.scss'));
  // With project tools off, the time cannot be that of a cached answer from another compiler.
  const command = check(cwd, '--no-project-tools', name);
  const pairs = pairsJudged(command);
  const [ours, sass] = sideBySide(
    command,
    { argv: [process.execPath, path.join(installed('sass'), 'sass/sass.js'), '--quiet', '--no-source-map', name], cwd },
  );
  if (!sass.output.includes('.btn-primary')) throw new Error(`sass did not compile ${name}`);
  const speed = sass.seconds / ours.seconds;
  return table([{
    Input: name,
    Pairs: count(pairs),
    huelint: cost(ours),
    [`sass ${VERSIONS.sass}, compiling`]: cost(sass),
    Speed: factor(speed),
    'Target: faster, at most 300 MB': outcome({ speed: speed > 1, memory: ours.bytes <= 300e6 }),
  }]);
}
