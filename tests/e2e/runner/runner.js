// Starts the runner as the binary does, in scratch projects that borrow the packages under tests/tools.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { TraceMap, originalPositionFor, presortedDecodedMap } from '@jridgewell/trace-mapping';
import { packages } from './tools.js';

const MARKER = '\u001ehuelint ';
const folder = fileURLToPath(new URL('../../../src/compile/runner/', import.meta.url));
const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
const scripts = fs.readdirSync(folder).filter((name) => name.endsWith('.cjs'));

/** Stands in for huelint's resolver, for Tailwind's imports. The tests of the binary use the real one. */
function resolve({ url, from, kind }, overlays = {}) {
  if (kind === 'script') {
    try {
      return { path: createRequire(from).resolve(url), manifests: [], probes: [] };
    } catch {
      return { path: null, manifests: [], probes: [] };
    }
  }
  const folders = [path.dirname(from), ...(url.startsWith('.') ? [] : createRequire(from).resolve.paths(url))];
  const candidates = folders.flatMap((each) => ['', '.css', '/index.css'].map((ending) => path.join(each, url + ending)));
  const file = candidates.find((each) => each.endsWith('.css') && fs.existsSync(each));
  return file ? { path: file, text: overlays[file] ?? fs.readFileSync(file, 'utf8') } : null;
}

/** Tailwind 4 gives its mappings as numbers. */
function traceMap({ sources, mappings, segments }) {
  if (!segments) return new TraceMap({ version: 3, sources, names: [], mappings });
  const lines = Array.from({ length: segments.at(-1)[0] + 1 }, () => []);
  for (const [line, column, origin] of segments) lines[line].push([column, ...(origin ?? [])]);
  return presortedDecodedMap({ version: 3, sources, names: [], mappings: lines });
}

/** A project with the given files and its own runner. `tools` is "current", "previous" or null. */
export function project(t, tools, files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'huelint é ')));
  const at = (name) => path.join(root, name);
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
  };
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files })) write(name, text);
  if (tools) fs.symlinkSync(packages(tools), at('node_modules'), 'junction');

  // It leads a process group of its own, which it ends when its input closes.
  const child = spawn(process.execPath, ['-e', read('bootstrap.txt').trim()], { stdio: ['pipe', 'pipe', 'ignore'], detached: true });
  t.after(() => {
    child.kill();
    fs.rmSync(root, { recursive: true });
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const send = (message) => child.stdin.write(`${JSON.stringify(message)}\n`);
  send(Object.fromEntries(scripts.map((name) => [name, read(name)])));

  async function receive() {
    for (;;) {
      const { value, done } = await lines.next();
      assert.ok(!done, 'the runner ended');
      if (value) {
        assert.ok(value.startsWith(MARKER), value);
        return JSON.parse(value.slice(MARKER.length));
      }
    }
  }

  const loads = [];
  /** `imports` maps a URL to the name and text of the file that it stands for. */
  async function ask(request, imports = {}) {
    send({ root, ...request, file: at(request.file) });
    for (;;) {
      const message = await receive();
      if (!message.load) return message;
      const { url, from } = message.load;
      loads.push([url, path.relative(root, from)]);
      if (imports[url]) send({ path: at(imports[url][0]), text: imports[url][1] });
      else send(request.tool === 'tailwind' ? resolve(message.load, request.overlays) : null);
    }
  }

  /** Where the first `needle` in the CSS came from, as "file:line", or null if not from the project's own files. */
  function origin({ css, map }, needle) {
    assert.ok(css.includes(needle), `no ${needle} in ${css}`);
    assert.ok(map.sources.every((source) => path.isAbsolute(source)) && !map.sourcesContent);
    const before = css.slice(0, css.indexOf(needle)).split('\n');
    const { source, line } = originalPositionFor(traceMap(map), { line: before.length, column: before.at(-1).length });
    return !source || source.includes('node_modules') ? null : `${path.relative(root, source)}:${line}`;
  }

  return { ask, at, child, loads, origin, receive, write };
}

export function succeeded(answer) {
  assert.equal(typeof answer.css, 'string', JSON.stringify(answer));
  return answer;
}
