import assert from 'node:assert/strict';
import test from 'node:test';
import { project, succeeded } from './runner.js';

for (const tools of ['current', 'previous']) {
  test(`${tools} Less asks for imports and maps to them`, async (t) => {
    const { ask, at, loads, origin } = project(t, tools);
    const imports = { 'parts/a': ['parts/a.less', '@import "b";\n.a {\n  color: @ink;\n}'], b: ['parts/b.less', '@ink: #123456;'] };
    const text = '@import "parts/a";\n@import (optional) "none";\n.b { top: 0 }';
    const answer = succeeded(await ask({ tool: 'less', file: 'app.less', text }, imports));
    assert.deepEqual(loads.sort(), [['b', 'parts/a.less'], ['none', 'app.less'], ['parts/a', 'app.less']]);
    assert.equal(origin(answer, 'color: #123456'), 'parts/a.less:3');
    assert.equal(origin(answer, '.b'), 'app.less:3');
    assert.doesNotMatch(answer.css, /sourceMappingURL/);
    assert.ok(answer.inputs.files.includes(at('node_modules/less/package.json')));
    const { error } = await ask({ tool: 'less', file: 'app.less', text }, { ...imports, b: ['parts/b.less', ''] });
    assert.deepEqual(error, { message: 'variable @ink is undefined', file: at('parts/a.less'), line: 3, column: 10, needsJavascript: false });
  });

  test(`${tools} Less leaves CSS imports, and runs plugins and data-uri`, async (t) => {
    const { ask, at, loads } = project(t, tools, { 'ink.js': 'functions.add("ink", () => "navy")', 'dot.svg': '<svg/>' });
    const text = '@import (css) "x";\n@import "data:text/css,";\n@plugin "ink";\na { color: ink(); background: data-uri("dot.svg") }';
    const { css, inputs } = succeeded(await ask({ tool: 'less', file: 'app.less', text }));
    for (const part of ['@import "x"', '@import url("data:text/css,")', 'color: navy', 'data:image/svg+xml']) assert.ok(css.includes(part), css);
    assert.deepEqual(loads, []);
    assert.ok(inputs.files.includes(at('ink.js')) && inputs.files.includes(at('dot.svg')));
    assert.equal((await ask({ tool: 'less', file: 'app.less', text: '\n@plugin "none";' })).error.line, 2);
  });

  test(`${tools} Sass asks for imports as written and maps to them`, async (t) => {
    const { ask, at, loads, origin } = project(t, tools, { '_disk.scss': '' });
    const imports = { '@/a b': ['parts/_a.sass', '@use "pkg:ink"\n.a\n  color: ink.$ink'], 'pkg:ink': ['ink.scss', '$ink: #123456;'] };
    const answer = succeeded(await ask({ tool: 'sass', file: 'app.scss', text: '@use "@/a b" as a;\n.b { top: 0 }' }, imports));
    assert.deepEqual(loads, [['@/a b', 'app.scss'], ['pkg:ink', 'parts/_a.sass']]);
    assert.equal(origin(answer, 'color: #123456'), 'parts/_a.sass:3');
    assert.equal(origin(answer, '.b'), 'app.scss:2');
    const { error } = await ask({ tool: 'sass', file: 'a.vue', syntax: 'indented', text: 'a\n  color: $no' });
    assert.deepEqual(error, { message: 'Undefined variable.', file: at('a.vue'), line: 2, column: 10 });
    assert.match((await ask({ tool: 'sass', file: 'app.scss', text: '@use "disk";' })).error.message, /find stylesheet/);
  });
}
