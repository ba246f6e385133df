// When the binary runs a project's code, and what it does if that code misbehaves.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { BINARY } from '../support.js';
import { component, project } from './binary.js';

const WEAK = '.note { color: #999999; background: #fff }';
const LEAVES_MARK = "require('fs').writeFileSync(__dirname + '/ran', ''); module.exports = { content: [] };";
const rules = ({ diagnostics }) => diagnostics.map(({ severity, rule }) => `${severity} ${rule}`).sort();
const exists = (site, name) => fs.existsSync(path.join(site.root, name));

test('a plain stylesheet runs no configuration', (t) => {
  const site = project(t, 'previous', { 'plain.css': WEAK, 'theme/app.css': '@tailwind utilities;', 'theme/tailwind.config.js': LEAVES_MARK });
  assert.deepEqual(rules(site.check('plain.css')), ['error contrast']);
  assert.ok(!exists(site, 'theme/ran'));
  site.check('theme/app.css');
  assert.ok(exists(site, 'theme/ran'));
});

test('nested settings cannot turn project tools back on', (t) => {
  const files = { 'huelint.toml': 'project-tools = false', 'theme/huelint.toml': 'project-tools = true' };
  const site = project(t, 'previous', { ...files, 'theme/app.css': '@tailwind utilities;', 'theme/tailwind.config.js': LEAVES_MARK });
  assert.deepEqual(rules(site.check('theme')), ['warning unchecked']);
  assert.ok(!exists(site, 'theme/ran'));
});

test('packages above the repository are not used, and a linked node_modules is', (t) => {
  const site = project(t, 'current', { 'site/.git/HEAD': '', 'site/a.less': WEAK });
  assert.deepEqual(rules(site.check('site')), ['error unchecked']);
  fs.symlinkSync(path.join(site.root, 'node_modules'), path.join(site.root, 'site/node_modules'));
  assert.deepEqual(rules(site.check('site')), ['error contrast']);
});

test('a plugin above the repository is not run', (t) => {
  const site = project(t, 'current', {
    'site/.git/HEAD': '',
    'site/app.css': '@import "tailwindcss"; @plugin "kit";',
    'node_modules/kit/index.js': "require('fs').writeFileSync(__dirname + '/ran', ''); module.exports = () => {};",
  });
  fs.mkdirSync(path.join(site.root, 'site/node_modules'));
  const link = (name) => fs.symlinkSync(path.join(site.root, 'node_modules', name), path.join(site.root, 'site/node_modules', name));
  link('tailwindcss');
  site.check('site');
  assert.ok(!exists(site, 'node_modules/kit/ran'));
  link('kit');
  site.check('site');
  assert.ok(exists(site, 'node_modules/kit/ran'));
});

test('inline JavaScript in Less runs only with the setting', (t) => {
  const site = project(t, 'current', { 'a.less': '.note { color: ~`"#999" + "999"`; background: #fff }' });
  assert.match(site.check().diagnostics[0].help, /less-javascript/);
  site.write('huelint.toml', 'less-javascript = true');
  assert.deepEqual(rules(site.check()), ['error contrast']);
});

test('endless Less gets a limit error, and the other files are reported', (t) => {
  const site = project(t, 'current', { 'a.less': '.m(@n) when (@n > 0) { .m(@n - 1); .m(@n - 1); top: 0 } a { .m(60) }', 'b.less': WEAK });
  assert.deepEqual(rules(site.check()), ['error contrast', 'error limit']);
});

test('what a broken Node says is passed on', (t) => {
  const site = project(t, 'current', { 'a.less': WEAK });
  site.breakNode();
  assert.match(site.check().diagnostics[0].message, /no version is set/);
});

test('a class that code puts together is named, and gets no fix', (t) => {
  const code = "import './app.css';\nconst tone = 'green';\nexport const A = () => <b className={`text-green-500 bg-${tone}-700`}>Paid</b>;";
  const site = project(t, 'current', { 'app.css': '@import "tailwindcss";', 'A.jsx': code });
  assert.match(site.check('--fix', '--unsafe-fixes').diagnostics[0].help, /does not generate `bg-green-700`/);
  assert.equal(site.read('A.jsx'), code);
});

/** A process that has ended may stay listed until its new parent collects it. */
function isRunning(pid) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

test('the processes of a tool that hangs end with huelint', { skip: process.platform !== 'linux' && 'skipped: it reads /proc', timeout: 120_000 }, async (t) => {
  const hangs = `const child = require('child_process').spawn('sleep', ['600']);
    require('fs').writeFileSync(__dirname + '/pids.tmp', process.pid + ' ' + child.pid);
    require('fs').renameSync(__dirname + '/pids.tmp', __dirname + '/pids');
    for (;;);`;
  const site = project(t, 'previous', { 'app.css': '@tailwind utilities;', 'A.jsx': component('flex'), 'tailwind.config.js': hangs });
  const huelint = spawn(BINARY, ['check'], { cwd: site.root, stdio: 'ignore' });
  while (!exists(site, 'pids')) await setTimeout(20);
  const pids = site.read('pids').split(' ');
  assert.ok(pids.every(isRunning));
  huelint.kill('SIGKILL');
  await once(huelint, 'exit');
  while (pids.some(isRunning)) await setTimeout(20);
});
