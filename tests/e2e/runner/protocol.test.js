import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import test from 'node:test';
import { project, succeeded } from './runner.js';
import { packages } from './tools.js';

test('bad requests get errors, and the runner ends with its input', async (t) => {
  const { ask, child, receive } = project(t, null);
  for (const line of ['{', 'null', '{"tool":"less","file":"relative","text":""}']) {
    child.stdin.write(`${line}\n`);
    assert.ok((await receive()).error.message);
  }
  assert.match((await ask({ tool: 'stylus', file: 'a', text: '\u2028' })).error.message, /unknown tool/);
  child.stdin.end();
  await once(child, 'exit');
});

test('a missing tool is named, and found once installed', async (t) => {
  const { ask, at } = project(t, null);
  for (const [tool, missing] of [['less', 'less'], ['sass', 'sass'], ['tailwind', 'tailwindcss']]) {
    assert.equal((await ask({ tool, file: 'a', text: '' })).missing, missing);
  }
  fs.symlinkSync(packages('current'), at('node_modules'), 'junction');
  succeeded(await ask({ tool: 'less', file: 'a.less', text: '' }));
});

test('project code that prints, throws or exits does not end the runner', async (t) => {
  const { ask, at, write } = project(t, 'previous');
  const run = (code) => {
    write('tailwind.config.js', code);
    return ask({ tool: 'tailwind', file: 'a.css', text: '@tailwind utilities;', classes: ['flex'] });
  };
  assert.match((await run('process.exit(3)')).error.message, /status 3/);
  const { error } = await run('\nthrow new Error("\\x1b[31mno\\x1b[0m")');
  assert.deepEqual([error.message, error.file, error.line], ['no', at('tailwind.config.js'), 2]);
  assert.match(succeeded(await run('console.log("a"); process.stdout.write("b"); module.exports = {}')).css, /display: flex/);
});
