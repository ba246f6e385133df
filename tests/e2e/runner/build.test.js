// The binary with real tools: what is judged is what the project's build makes.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { component, project } from './binary.js';

const V3 = '@tailwind base;\n@tailwind utilities;\n';
const V4 = '@import "tailwindcss";\n';
const findings = (site, ...flags) =>
  site.check(...flags).diagnostics.map(({ foreground, background, rule }) => (foreground ? `${foreground} on ${background}` : rule));

/** The same findings must then come from the cache alone. */
function expectCached(site, expected) {
  assert.deepEqual(findings(site), expected);
  site.breakNode();
  assert.deepEqual(findings(site), expected);
}

const merging = (setup) => ({
  'app.css': `${V4}@theme { --text-label: 0.875rem; }`,
  'Tag.jsx': `import './app.css';\n${setup}
export default () => <div className="bg-white text-gray-700"><p className={twMerge('bg-gray-900 text-white', 'text-label')}>Saved</p></div>;`,
});

test('tailwind-merge takes a size that it does not know for a color', (t) => {
  expectCached(project(t, 'current', merging("import { twMerge } from 'tailwind-merge';")), ['#364153 on #101828']);
});

test('the help names the size for which a color was dropped', (t) => {
  const [finding] = project(t, 'current', merging("import { twMerge } from 'tailwind-merge';")).check().diagnostics;
  assert.match(finding.help, /tailwind-merge takes `text-label` for a color/);
});

test('a tailwind-merge that is configured, or not installed, goes by the CSS', (t) => {
  const setup = "import { extendTailwindMerge } from 'tailwind-merge';\nconst twMerge = extendTailwindMerge({ extend: { theme: { text: ['label'] } } });";
  assert.deepEqual(findings(project(t, 'current', merging(setup))), []);
  const site = project(t, 'current', merging("import { twMerge } from 'tailwind-merge';"));
  fs.rmSync(path.join(site.root, 'node_modules/tailwind-merge'));
  assert.deepEqual(findings(site), []);
});

test('tailwind-merge keeps a text color beside that of the placeholder', (t) => {
  const files = {
    'tailwind.config.js': "module.exports = { content: ['./*.jsx'] };",
    'app.css': V3,
    'Field.jsx': `import './app.css';\nimport { twMerge } from 'tailwind-merge';
export default () => <div className="text-blue-800"><input defaultValue="x" className={twMerge('bg-gray-800 text-white placeholder-gray-300')} /></div>;`,
  };
  const { diagnostics, summary } = project(t, 'previous', files).check();
  assert.deepEqual([diagnostics, summary.passed], [[], 1]);
});

const pages = (config) => ({
  'tailwind.config.js': `module.exports = ${config};`,
  'src/app.css': V3,
  'src/pages/Home.jsx': `import '../app.css';\nimport Note from '../ui/Note';
export default () => <main className="bg-gray-900 text-gray-700"><Note /></main>;`,
  'src/ui/Note.jsx': 'export default () => <p className="text-white">Saved</p>;',
});

test('Tailwind 3 makes no class for a file outside `content`, and no fix recolors the rest', (t) => {
  const site = project(t, 'previous', pages("{ content: ['./src/pages/**/*.jsx'] }"));
  const before = site.read('src/pages/Home.jsx');
  assert.match(site.check('--fix').diagnostics[0].help, /does not generate `text-white`.*`content`/);
  assert.equal(site.read('src/pages/Home.jsx'), before);
  expectCached(site, ['#374151 on #111827']);
});

for (const config of [
  "{ content: ['./src/**/*.{js,jsx}'] }",
  "{ content: ['./src/pages/*.jsx', './src/ui/!(*.spec).jsx'] }",
  "{ content: ['./src/pages/*.jsx'], safelist: ['text-white'] }",
  "{ content: ['./src/pages/*.jsx'], safelist: [{ pattern: /text-/ }] }",
]) {
  test(`Tailwind 3 makes the class with ${config}`, (t) => assert.deepEqual(findings(project(t, 'previous', pages(config))), []));
}

test('Tailwind 4 scans a sibling package only if `@source` names it', (t) => {
  const site = project(t, 'current', {
    'web/package.json': '{}',
    'web/vite.config.js': 'export default {};',
    'web/app.css': V4,
    'web/App.jsx': `import './app.css';\nimport Button from '../ui/Button';
export default () => <main><h1 className="bg-black text-red-300">Files</h1><Button /></main>;`,
    'ui/package.json': '{ "name": "ui" }',
    'ui/Button.jsx': 'export default () => <button className="bg-red-950 text-red-300">Delete</button>;',
  });
  assert.deepEqual(findings(site), ['#ffa2a2 on #ffffff']);
  fs.symlinkSync(path.join(site.root, 'ui'), path.join(site.root, 'node_modules/ui'), 'junction');
  for (const source of ['../ui', '../ui/**/*.{js,jsx}', '../node_modules/ui/dist']) {
    site.write('web/app.css', `${V4}@source "${source}";`);
    assert.deepEqual(findings(site), [], source);
  }
});

test('a color that the theme lacks is named', (t) => {
  const site = project(t, 'current', { 'app.css': V4, 'A.jsx': component('bg-red-900 text-danger-foreground') });
  assert.match(site.check().diagnostics[0].help, /`text-danger-foreground`, as the theme has no such color/);
});

test("Tailwind 3 gets the configuration that the package's script names", (t) => {
  const site = project(t, 'previous', {
    'package.json': '{ "scripts": { "css": "tailwindcss -c tools/tw.js -i app.css -o dist/app.css" } }',
    'tools/tw.js': "module.exports = { content: ['./*.jsx'], theme: { extend: { colors: { muted: '#aaaaaa' } } } };",
    'app.css': V3,
    'A.jsx': component('bg-white text-muted'),
  });
  assert.deepEqual(findings(site), ['#aaaaaa on #ffffff']);
});

test('`@apply` may have its classes on the next lines, and a variant may start with two brackets', (t) => {
  const site = project(t, 'current', {
    'app.css': V4,
    'card.css': '@reference "./app.css";\n.card {\n  @apply\n    bg-white\n    text-gray-400;\n}',
    'A.jsx': component('bg-black text-gray-700 [[lang]_&]:text-white [:root_&]:text-white'),
  });
  assert.deepEqual(findings(site), ['#99a1af on #ffffff']);
});

for (const tools of ['current', 'previous']) {
  test(`${tools} Vite gives its prelude, aliases and load paths, and a change behind them is seen`, (t) => {
    const site = project(t, tools, {
      'package.json': '{ "type": "module" }',
      'theme.js': "export const theme = 'src/dark.scss';",
      'vite.config.ts': `import path from 'node:path';\nimport { theme } from './theme.js';
const scss: object = { additionalData: \`@use "\${path.resolve(theme)}" as *;\`, loadPaths: ['lib'] };
export default { resolve: { alias: { tokens: '/src/design' } }, css: { preprocessorOptions: { scss } } };`,
      'src/dark.scss': '$muted: #333333;',
      'src/pale.scss': '$muted: #999999;',
      'src/design/_paper.scss': '$color: #ffffff;',
      'lib/_sizes.scss': '$gap: 0;',
      'src/card.scss': '@use "tokens/paper"; @use "sizes"; .card { color: $muted; background: paper.$color; top: sizes.$gap }',
    });
    assert.deepEqual(findings(site), []);
    site.write('theme.js', "export const theme = 'src/pale.scss';");
    expectCached(site, ['#999999 on #ffffff']);
  });

  test(`${tools} Vite's \`modifyVars\` overrides a Less variable`, (t) => {
    const site = project(t, tools, {
      'vite.config.mjs': "export default { css: { preprocessorOptions: { less: { modifyVars: { ink: '#999999' } } } } };",
      'a.less': '@ink: #111111;\n.a { color: @ink; background: #fff }',
    });
    expectCached(site, ['#999999 on #ffffff']);
  });
}

test("a script's import follows Vite's alias, unless the tools are off", (t) => {
  const site = project(t, 'current', {
    'vite.config.mjs': "export default { resolve: { alias: [{ find: /^~ui/, replacement: '/parts' }] } };",
    'parts/Card.jsx': 'export default ({ children }) => <div style={{ background: "#333333" }}>{children}</div>;',
    'A.jsx': 'import Card from "~ui/Card";\nexport default () => <Card><p style={{ color: "#555555" }}>Saved</p></Card>;',
  });
  assert.ok(!findings(site, '--no-project-tools').includes('#555555 on #333333'));
  expectCached(site, ['#555555 on #333333']);
});

test('Sass 2 leaves `darken()` in the CSS, where browsers drop it', (t) => {
  const css = 'body { color: #111; background: #fff }\n.button { color: #eee; background: darken(#36c, 10%) }';
  const page = '<!doctype html><link rel="stylesheet" href="app.scss"><p class="button">Go</p>';
  expectCached(project(t, 'current', { 'app.scss': css, 'index.html': page }), ['#eeeeee on #ffffff']);
});

const uno = {
  'uno.config.ts': `import { defineConfig, presetWind3 } from 'unocss';
export default defineConfig({ presets: [presetWind3()], shortcuts: { card: 'bg-white text-gray-300' } });`,
  'A.jsx': `import 'virtual:uno.css';
export default () => <main><p className="card">One</p><p className="bg-white text-gray-400">Two</p></main>;`,
};

test('UnoCSS generates classes and shortcuts', (t) => {
  const site = project(t, 'current', uno);
  assert.deepEqual(site.check().diagnostics.map(({ severity }) => severity), ['error', 'error']);
  expectCached(site, ['#d1d5db on #ffffff', '#9ca3af on #ffffff']);
});

test('without UnoCSS installed, text with classes is undecided', (t) => {
  const { diagnostics, summary } = project(t, 'previous', uno).check();
  assert.deepEqual(diagnostics.map(({ severity }) => severity), ['warning']);
  assert.match(diagnostics[0].message, /UnoCSS did not run/);
  assert.ok(summary.undecided > 0);
});

test("UnoCSS's attribute mode gives a warning, and no verdicts", (t) => {
  const config = "import { presetAttributify, presetWind3 } from 'unocss';\nexport default { presets: [presetWind3(), presetAttributify()] };";
  expectCached(project(t, 'current', { ...uno, 'uno.config.ts': config }), ['unchecked']);
});
