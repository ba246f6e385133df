// A project that Yarn has installed with Plug'n'Play: its packages are zip archives, and it has no `node_modules`.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { component, project, TAILWINDS } from './binary.js';

test("Tailwind runs from Yarn's archive", (t) => {
  const { tools, css, grey } = TAILWINDS.find(({ version }) => version === 4);
  const site = project(t, tools, { 'app.css': css, 'A.jsx': component('bg-white text-gray-400'), 'yarn.lock': '' });
  const packages = path.join(site.root, 'node_modules');
  const installed = (name) => fs.realpathSync(path.join(packages, name));
  const yarn = path.join(installed('@yarnpkg/cli-dist'), 'bin/yarn.js');
  site.write('package.json', JSON.stringify({ dependencies: { tailwindcss: `file:${installed('tailwindcss')}` } }));
  fs.rmSync(packages, { recursive: true });
  site.env.HUELINT_NODE = process.execPath;
  const offline = { YARN_ENABLE_NETWORK: '0', YARN_ENABLE_TELEMETRY: '0', YARN_ENABLE_IMMUTABLE_INSTALLS: '0' };
  const env = { ...site.env, ...offline, YARN_GLOBAL_FOLDER: path.join(site.root, '.yarn/global') };
  execFileSync(process.execPath, [yarn, 'install'], { cwd: site.root, env });

  assert.ok(!fs.existsSync(packages));
  assert.deepEqual(
    site.check().diagnostics.map(({ foreground }) => foreground),
    [grey],
  );
});
