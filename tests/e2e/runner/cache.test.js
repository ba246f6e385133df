// The binary with real tools: a cached result is used only while all that the tool read is unchanged.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { component, project, TAILWINDS } from './binary.js';

const config = (color) => `const fs = require('fs'), path = require('path');\nmodule.exports = { content: [], theme: { extend: { colors: { brand: ${color} } } } };`;

/** The expression that gives the color, and the file that holds it. */
const SOURCES = [
  ["JSON.parse(fs.readFileSync(path.join(__dirname, 'tokens.json'), 'utf8'))", 'tokens.json', (color) => `"${color}"`],
  ["fs.readFileSync('tokens.txt', 'utf8')", 'tokens.txt', (color) => color],
  ["require(path.join(__dirname, 'tokens.js'))", 'tokens.js', (color) => `module.exports = "${color}"`],
  ["require('kit/inner.js')", 'node_modules/kit/inner.js', (color) => `module.exports = "${color}"`],
  ["require('child_process').execSync('cat tokens.txt').toString()", 'tokens.txt', (color) => color],
];

for (const { version, tools, css } of TAILWINDS) {
  const app = (t, color) =>
    project(t, tools, {
      'app.css': version === 3 ? css : `${css}\n@config "./tailwind.config.js";`,
      'A.jsx': component('bg-white text-brand'),
      'tailwind.config.js': config(color),
    });
  const failures = (site, ...flags) => site.check(...flags).diagnostics.map(({ foreground, rule }) => foreground ?? rule);

  for (const [expression, file, text] of SOURCES) {
    test(`Tailwind ${version}: a change behind ${expression} is seen`, (t) => {
      const site = app(t, expression);
      site.write(file, text('#111111'));
      assert.deepEqual(failures(site), []);
      site.write(file, text('#999999'));
      assert.deepEqual(failures(site), ['#999999']);
    });
  }

  test(`Tailwind ${version}: only the variables that were read count, and a hit needs no Node`, (t) => {
    const site = app(t, 'process.env.BRAND');
    site.env.BRAND = '#111111';
    site.env.OTHER = 'a';
    assert.deepEqual(failures(site), []);
    site.env.BRAND = '#999999';
    assert.deepEqual(failures(site), ['#999999']);
    site.env.OTHER = 'b';
    site.breakNode();
    assert.deepEqual(failures(site), ['#999999']);
    site.env.BRAND = '#888888';
    assert.deepEqual(failures(site), ['unchecked']);
  });

  test(`Tailwind ${version}: a damaged entry is not trusted`, (t) => {
    const site = app(t, '"#999999"');
    assert.deepEqual(failures(site), ['#999999']);
    const [name] = fs.readdirSync(path.join(site.root, 'node_modules/.cache/huelint'));
    const entry = `node_modules/.cache/huelint/${name}`;
    site.write(entry, site.read(entry).replaceAll('#999999', '#111111').replaceAll('153 153 153', '17 17 17'));
    assert.deepEqual(failures(site), ['#999999']);
  });

  test(`Tailwind ${version}: a hook follows a staged token file through the configuration`, (t) => {
    const site = app(t, SOURCES[0][0]);
    site.write('.gitignore', 'node_modules');
    site.write('tokens.json', '"#111111"');
    site.git('init');
    site.git('add', '.');
    site.git('commit', '--message', 'Start');
    site.write('tokens.json', '"#999999"');
    site.git('add', '.');
    site.write('tokens.json', '"#222222"');
    assert.deepEqual(failures(site), []);
    assert.deepEqual(failures(site, '--staged', '--dependents'), ['#999999']);
    assert.deepEqual(failures(site), []);
  });
}

test('Tailwind 4: a change in an imported stylesheet, and in where a plugin is found, is seen', (t) => {
  const plugin = (color) => `module.exports = ({ addUtilities }) => addUtilities({ '.ink-kit': { color: '${color}' } });`;
  const site = project(t, 'current', {
    'app.css': '@import "tailwindcss"; @import "kit/theme.css"; @plugin "kit";',
    'A.jsx': component('bg-paper ink-kit'),
    'node_modules/kit/package.json': '{ "main": "a.js" }',
    'node_modules/kit/a.js': plugin('#999999'),
    'node_modules/kit/b.js': plugin('#aaaaaa'),
    'node_modules/kit/theme.css': '@theme { --color-paper: #ffffff; }',
  });
  const pairs = () => site.check().diagnostics.map(({ foreground, background }) => `${foreground} ${background}`);
  assert.deepEqual(pairs(), ['#999999 #ffffff']);
  site.write('node_modules/kit/theme.css', '@theme { --color-paper: #eeeeee; }');
  assert.deepEqual(pairs(), ['#999999 #eeeeee']);
  site.write('node_modules/kit/package.json', '{ "main": "b.js" }');
  assert.deepEqual(pairs(), ['#aaaaaa #eeeeee']);
  site.breakNode();
  assert.deepEqual(pairs(), ['#aaaaaa #eeeeee']);
});
