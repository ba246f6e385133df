import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { project, succeeded } from './runner.js';
import { packages } from './tools.js';

const V3 = '@tailwind base;\n@tailwind components;\n@tailwind utilities;\n';
const V4 = '@import "tailwindcss";\n';
const request = (text, classes = [], rest = {}) => ({ tool: 'tailwind', file: 'src/app.css', text, classes, ...rest });
const brand = (value) => `{ theme: { extend: { colors: { brand: { DEFAULT: ${value} } } } } }`;

for (const [name, tools, head] of [['3', 'previous', V3], ['4', 'current', V4]]) {
  test(`Tailwind ${name} generates only the classes of each request`, async (t) => {
    const { ask, origin } = project(t, tools, { 'src/index.html': '<p class="text-pink-900">' });
    const first = succeeded(await ask(request(head, ['text-gray-400', 'dark:hover:bg-black/50', 'text-[#123456]', 'unknown'])));
    for (const part of ['.text-gray-400', '.dark\\:hover\\:bg-black\\/50', '.text-\\[\\#123456\\]']) assert.equal(origin(first, part), null);
    assert.equal(first.palette['gray-400'], name === '3' ? '#9ca3af' : 'oklch(70.7% 0.022 261.325)');
    assert.equal(first.darkVariant, true);
    const { css } = await ask(request(head, ['text-red-500']));
    assert.match(css, /\.text-red-500/);
    assert.doesNotMatch(css, /text-gray-400|text-pink-900/);
  });

  test(`Tailwind ${name} answers a further class as a fresh start would, and sees what else changed`, async (t) => {
    const text = `${head}@import "./a.css";`;
    const files = { 'src/a.css': '.own { top: 1px }' };
    const [kept, fresh] = [project(t, tools, files), project(t, tools, files)];
    succeeded(await kept.ask(request(text, ['text-red-500'])));
    const more = ['bg-black', 'text-red-500'];
    const [later, first] = [succeeded(await kept.ask(request(text, more))), succeeded(await fresh.ask(request(text, more)))];
    const result = ({ css, map, palette }) => [css, map.segments ?? map.mappings, palette];
    assert.deepEqual(result(later), result(first));
    assert.equal(kept.loads.filter(([url]) => url === './a.css').length, 2);
    kept.write('src/a.css', '.own { top: 22px }');
    assert.match(succeeded(await kept.ask(request(text, more))).css, /top: 22px/);
  });

  test(`Tailwind ${name} follows imports, overlays and aliases, and maps to them`, async (t) => {
    const { ask, at, origin } = project(t, tools, { 'src/a.css': '.stale {}', 'src/b.css': '.printed { top: 0 }' });
    const start = name === '3' ? '@import "tailwindcss/base"; @import "tailwindcss/utilities";\n' : V4;
    const text = `${start}@import "./a.css";\n@import "./b.css" print;\n@import "not-installed";\n@import "@/c.css";\n.button { top: 0;\n  @apply underline;\n}`;
    const overlays = { [at('src/a.css')]: '@layer base {\n  html.themed, :root {\n    --primary: red;\n    @apply italic;\n  }\n}' };
    const answer = succeeded(await ask(request(text, [], { overlays }), { '@/c.css': ['c.css', '.aliased { top: 0 }'] }));
    assert.equal(origin(answer, '--primary: red'), 'src/a.css:3');
    assert.equal(origin(answer, 'font-style: italic'), 'src/a.css:4');
    assert.equal(origin(answer, 'html.themed'), 'src/a.css:2');
    assert.equal(origin(answer, '.button'), 'src/app.css:6');
    assert.equal(origin(answer, 'text-decoration-line: underline'), 'src/app.css:7');
    assert.equal(origin(answer, '.aliased'), 'c.css:1');
    assert.match(answer.css, /@media print\s*\{\s*\.printed/);
    assert.deepEqual(answer.skipped, ['not-installed']);
  });

  test(`Tailwind ${name} gives the place of an error`, async (t) => {
    const { ask, at } = project(t, tools);
    for (const text of ['\na {\n  @apply text-nothing;\n}', '\n\na { color: "red\n}']) {
      const { error } = await ask(request(text));
      assert.deepEqual([error.file, error.line], [at('src/app.css'), 3], error.message);
    }
  });

  for (const extension of ['cjs', 'mjs', 'ts']) {
    test(`Tailwind ${name} sees a change in what a .${extension} configuration imports`, async (t) => {
      const [use, give] = extension === 'cjs' ? ['const ink = require("./ink.cjs");', 'module.exports ='] : [`import ink from "./ink.${extension}";`, 'export default'];
      const config = `tailwind.config.${extension}`;
      const { ask, at, write } = project(t, tools, { [config]: `${use} ${give} ${brand(extension === 'ts' ? 'ink as string' : 'ink')}` });
      for (const color of ['#111111', '#222222']) {
        write(`ink.${extension}`, `${give} "${color}"`);
        const answer = succeeded(await ask(request(name === '3' ? head : `${head}@config "../${config}";`, ['text-brand'])));
        assert.equal(answer.palette.brand, color);
        assert.match(answer.css, /\.text-brand/);
        assert.ok(answer.inputs.files.includes(at(config)) && answer.inputs.files.includes(at(`ink.${extension}`)));
      }
    });
  }

  test(`Tailwind ${name} skips a missing plugin, but not a missing preset`, async (t) => {
    const { ask, write } = project(t, tools);
    const run = (file, code) => {
      write(file, code);
      return ask(request(`${head}@config "../${file}";`, ['prose', 'btn']));
    };
    const answer = succeeded(await run('a.js', 'module.exports = { plugins: [require("@tailwindcss/typography"), require("daisyui").default ?? require("daisyui"), require("gone")({}), require("@also/gone")] }'));
    assert.match(answer.css, /\.prose/);
    assert.match(answer.css, /\.btn/);
    assert.deepEqual(answer.skipped, ['gone', '@also/gone']);
    assert.deepEqual(succeeded(await run('b.ts', 'import gone from "gone"; export default { plugins: [gone] as unknown[] }')).skipped, ['gone']);
    assert.equal((await run('c.js', 'module.exports = { presets: [require("gone/preset")] }')).missing, 'gone');
  });
}

test('Tailwind 3 takes the configuration that PostCSS names, in style blocks too', async (t) => {
  const { ask } = project(t, 'previous', {
    'postcss.config.js': 'module.exports = { plugins: { tailwindcss: { config: "./config/tw.js" } } }',
    'config/tw.js': `module.exports = ${brand('"rgb(1 2 3 / <alpha-value>)"')}`,
  });
  const { css, palette } = succeeded(await ask(request('a { @apply text-brand }', ['hover:flex'], { file: 'src/A.vue' })));
  assert.match(css, /color: rgb\(1 2 3/);
  assert.doesNotMatch(css, /flex/);
  assert.equal(palette.brand, 'rgb(1 2 3 / 1)');
});

test('Tailwind 4 maps theme tokens, runs plugins and lends the theme to style blocks', async (t) => {
  const text = `${V4}@plugin "daisyui";\n@plugin "gone" { a: b }\n@theme {\n  --color-brand: #123456;\n}`;
  const { ask, at, origin } = project(t, 'current', { 'src/app.css': text });
  const answer = succeeded(await ask(request(text, ['text-brand', 'btn'])));
  assert.equal(origin(answer, '--color-brand: #123456'), 'src/app.css:5');
  assert.equal(origin(answer, '.btn'), null);
  assert.deepEqual(answer.skipped, ['gone']);
  for (const first of ['', '@reference "./app.css";', '@import "font";']) {
    const block = succeeded(await ask(request(`${first}\na {\n  @apply text-brand;\n}`, [], { file: 'src/A.vue', entry: at('src/app.css') })));
    assert.equal(origin(block, 'color: var(--color-brand'), 'src/A.vue:3');
  }
  assert.equal(origin(await ask(request('@tailwind utilities;', ['flex'])), 'display: flex'), null);
});

test('Tailwind 4 is found behind an integration, as pnpm links it', async (t) => {
  const { ask, at } = project(t, null);
  fs.mkdirSync(at('node_modules/@tailwindcss'), { recursive: true });
  fs.symlinkSync(path.join(packages('current'), '@tailwindcss/postcss'), at('node_modules/@tailwindcss/postcss'), 'junction');
  assert.match(succeeded(await ask(request(V4, ['text-white']))).css, /\.text-white/);
});
