// The real tools under tests/tools, as a project that uses them has them in its `node_modules`.
import fs from 'node:fs';
import path from 'node:path';
import { REPOSITORY, scratchFolder } from '../support.js';

/**
 * The npm plugins' tests need other versions of these packages, so the runner's are installed under an alias.
 * `null` leaves a package out: without `sass`, the runner takes `sass-embedded`.
 */
const ALIASES = {
  current: { sass: 'sass-2' },
  previous: { less: 'less-3', sass: null, tailwindcss: 'tailwindcss-3' },
};

/** Fills a `node_modules` folder with a link to each package. `tools` is "current" or "previous". */
export function linkPackages(tools, folder) {
  const installed = path.join(REPOSITORY, 'tests/tools', tools, 'node_modules');
  fs.mkdirSync(folder);
  for (const name of fs.readdirSync(installed)) {
    const { [name]: target = name } = ALIASES[tools];
    if (target !== null && !name.startsWith('.')) fs.symlinkSync(path.join(installed, target), path.join(folder, name), 'junction');
  }
}

/** A new `node_modules` folder with these tools. */
export function packages(tools) {
  const folder = path.join(scratchFolder(), 'node_modules');
  linkPackages(tools, folder);
  return folder;
}
