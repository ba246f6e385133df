// The binary on projects that have real Less and Tailwind installed.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { component, project, TAILWINDS } from './binary.js';

for (const { version, tools, css, grey } of TAILWINDS) {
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

test('Tailwind 2 is an error that names the supported versions', (t) => {
  const old = { 'old/node_modules/tailwindcss/package.json': '{ "name": "tailwindcss", "version": "2.2.19" }' };
  const [{ severity, rule, message }] = project(t, 'previous', { ...old, 'old/app.css': '@tailwind utilities;' }).check().diagnostics;
  assert.deepEqual([severity, rule], ['error', 'unchecked']);
  assert.match(message, /version 3 or 4 of `tailwindcss`, and the project has 2\.2\.19/);
});

test('Tailwind 4 is found behind an integration, with its own stylesheets', (t) => {
  const site = project(t, 'current', { 'app.css': '@import "tailwindcss";', 'A.jsx': component('bg-white text-gray-400') });
  fs.rmSync(path.join(site.root, 'node_modules/tailwindcss'));
  assert.deepEqual(site.check().diagnostics.map(({ foreground }) => foreground), ['#99a1af']);
});

test('Tailwind 4 follows `exports` and `imports` to stylesheets and plugins', (t) => {
  const plugin = (name, color) => `export default ({ addUtilities }) => addUtilities({ '.${name}': { color: '${color}' } });`;
  const exports = { './plugin': { import: './dist/plugin.mjs' }, './theme': { style: './dist/theme.css' } };
  const site = project(t, 'current', {
    'C#/package.json': JSON.stringify({ imports: { '#own': './own.mjs' } }),
    'C#/own.mjs': plugin('ink-own', '#aaaaaa'),
    'C#/node_modules/kit/package.json': JSON.stringify({ name: 'kit', exports }),
    'C#/node_modules/kit/dist/plugin.mjs': plugin('ink-kit', '#999999'),
    'C#/node_modules/kit/dist/theme.css': '@theme { --color-paper: #eeeeee; }',
    'C#/app.css': '@import "tailwindcss"; @import "kit/theme"; @plugin "kit/plugin"; @plugin "#own";',
    'C#/A.jsx': component('bg-paper ink-kit'),
    'C#/B.jsx': component('bg-paper ink-own'),
  });
  const pairs = site.check().diagnostics.map(({ foreground, background }) => `${foreground} ${background}`);
  assert.deepEqual(pairs.sort(), ['#999999 #eeeeee', '#aaaaaa #eeeeee']);
});
