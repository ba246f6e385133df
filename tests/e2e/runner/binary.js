// Runs the binary in scratch projects that have the real tools installed.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BINARY, isolatedGitEnvironment, writeFiles } from '../support.js';
import { linkPackages } from './tools.js';

/** `grey` is `gray-400` of each version's palette, as Chromium paints it. */
export const TAILWINDS = [
  { version: 3, tools: 'previous', css: '@tailwind utilities;', grey: '#9ca3af' },
  { version: 4, tools: 'current', css: '@import "tailwindcss";', grey: '#99a1af' },
];

export const component = (classes) => `import './app.css';\nexport const A = () => <button className="${classes}">Save</button>;\n`;

/** Each package is a link, as pnpm makes them, so that every project has a cache of its own. */
export function project(t, tools, files) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'huelint-project-')));
  t.after(() => fs.rmSync(root, { recursive: true }));
  const write = (name, text) => writeFiles(root, { [name]: text });
  linkPackages(tools, path.join(root, 'node_modules'));
  writeFiles(root, { 'package.json': '{}', 'huelint.toml': '', ...files });

  // Through this script a test can take Node away, and leave the environment as it is.
  const node = path.join(root, 'node_modules/node.sh');
  fs.writeFileSync(node, `#!/bin/sh\nexec "${process.execPath}" "$@"\n`, { mode: 0o755 });
  const env = { ...isolatedGitEnvironment(), HUELINT_NODE: node };
  const options = { cwd: root, env, encoding: 'utf8' };
  return {
    root,
    env,
    write,
    read: (name) => fs.readFileSync(path.join(root, name), 'utf8'),
    check: (...flags) => JSON.parse(spawnSync(BINARY, ['check', '--format', 'json', ...flags], options).stdout),
    git: (...command) => execFileSync('git', command, { ...options, stdio: 'pipe' }),
    breakNode: () => fs.writeFileSync(node, '#!/bin/sh\necho "no version is set" >&2\nexit 1\n'),
  };
}
