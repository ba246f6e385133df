// The binary on projects that have real Less and Tailwind installed.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import test from 'node:test';

const BINARY = process.env.HUELINT_BINARY ?? path.join(import.meta.dirname, '../../target/release/huelint');

function project(t, tools, files) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'huelint-project-'));
  t.after(() => fs.rmSync(root, { recursive: true }));
  fs.symlinkSync(path.join(import.meta.dirname, 'tools', tools, 'node_modules'), path.join(root, 'node_modules'));
  for (const [name, text] of Object.entries({ 'package.json': '{}', 'huelint.toml': '', ...files })) fs.writeFileSync(path.join(root, name), text);
  const check = (...flags) => JSON.parse(spawnSync(BINARY, ['check', '--format', 'json', ...flags], { cwd: root, encoding: 'utf8' }).stdout);
  return { check, read: (name) => fs.readFileSync(path.join(root, name), 'utf8') };
}

const component = (classes) => `import './app.css';\nexport const A = () => <button className="${classes}">Save</button>;\n`;

// The grey of each version's palette, as Chromium paints it.
for (const [version, tools, css, grey] of [['3', 'previous', '@tailwind utilities;', '#9ca3af'], ['4', 'current', '@import "tailwindcss";', '#99a1af']]) {
  test(`Tailwind ${version}: a finding points at the class, and the fix is the nearest shade that passes`, (t) => {
    const { check, read } = project(t, tools, { 'app.css': css, 'A.jsx': component('bg-white text-gray-400') });
    const [{ severity, file, span, foreground }, ...others] = check().diagnostics;
    assert.deepEqual([severity, foreground, read(file).slice(span.start, span.end), others], ['error', grey, 'text-gray-400', []]);
    check('--fix');
    assert.equal(read('A.jsx'), component('bg-white text-gray-500'));
  });

  test(`Tailwind ${version}: a hover shade keeps its step from a fixed surface`, (t) => {
    const { check, read } = project(t, tools, { 'app.css': css, 'A.jsx': component('text-white bg-blue-500 hover:bg-blue-600') });
    check('--fix');
    assert.equal(read('A.jsx'), component('text-white bg-blue-600 hover:bg-blue-700'));
  });

  test(`Tailwind ${version}: text that the dark theme forgot gets a partner`, (t) => {
    const { check, read } = project(t, tools, { 'app.css': css, 'A.jsx': component('bg-white dark:bg-black text-gray-700') });
    assert.equal(check().diagnostics[0].theme, 'prefers-color-scheme: dark');
    check('--fix');
    assert.match(read('A.jsx'), /text-gray-700 dark:text-gray-[45]00/);
    assert.deepEqual(check().diagnostics, []);
  });

  test(`Tailwind ${version}: without project tools nothing passes`, (t) => {
    const { summary, diagnostics } = project(t, tools, { 'app.css': css, 'A.jsx': component('bg-white text-gray-400') }).check('--no-project-tools');
    assert.deepEqual([summary.passed, diagnostics.map(({ rule }) => rule)], [0, ['unchecked']]);
  });
}

test('Less: a fix edits the variable in its partial', (t) => {
  const { check, read } = project(t, 'current', { 'a.less': '@import "colors";\n.a { color: @ink; background: #fff }', 'colors.less': '@ink: #999999;\n' });
  assert.equal(check().diagnostics[0].foreground, '#999999');
  check('--fix');
  assert.equal(read('colors.less'), '@ink: #767676;\n');
});
