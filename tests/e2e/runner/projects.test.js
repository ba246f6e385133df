// The binary on projects that have real Less and Tailwind installed.
import assert from 'node:assert/strict';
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
