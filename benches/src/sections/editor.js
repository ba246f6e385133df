// From an edit in a large project to its diagnostics, beside a cold check of that project.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { componentFile, dark, faint, project, writeInput } from '../inputs.js';
import { LanguageClient } from '../language-client.js';
import { count, duration, megabytes, outcome, table } from '../markdown.js';
import { check, percentile, sideBySide } from '../measure.js';

const EDITS = 1000;
const MOST_SECONDS = 25;
const FLAT_MEMORY = 1.1;
const WATCHED = componentFile(0);

/** Each edit writes a new color in place of `old`, and so breaks or mends the watched component. */
const SCENARIOS = [
  { name: 'a component', file: WATCHED, old: /(?<=caption \{.* color: )[^;]+/, mended: () => 'var(--ink)' },
  { name: 'a token that it uses', file: 'tokens.css', old: /(?<=--text-1: )[^;]+/, mended: dark },
];

/** @type {(folder: string, files: import('../inputs.js').Files, scenario: typeof SCENARIOS[number]) => Promise<{times: number[], memory: number[]}>} */
async function editRepeatedly(folder, files, { file, old, mended }) {
  /** @param {string} name */
  const uriOf = (name) => pathToFileURL(path.join(folder, name)).href;
  const client = new LanguageClient(folder);
  try {
    const capabilities = { textDocument: { publishDiagnostics: { versionSupport: true } } };
    await client.request('initialize', { processId: process.pid, capabilities, rootUri: uriOf(''), workspaceFolders: [{ uri: uriOf(''), name: 'project' }] });
    client.notify('initialized', {});
    for (const name of new Set([file, WATCHED])) {
      client.notify('textDocument/didOpen', { textDocument: { uri: uriOf(name), languageId: 'css', version: 0, text: files[name] } });
      await client.diagnostics(uriOf(name), () => true);
    }
    const [times, memory] = /** @type {number[][]} */ ([[], []]);
    const deadline = performance.now() + 1000 * MOST_SECONDS;
    for (let version = 1; version <= EDITS && performance.now() < deadline; version++) {
      const breaks = version % 2 === 1;
      const text = files[file].replace(old, (breaks ? faint : mended)(version));
      const start = performance.now();
      client.notify('textDocument/didChange', { textDocument: { uri: uriOf(file), version }, contentChanges: [{ text }] });
      await client.diagnostics(uriOf(WATCHED), ({ diagnostics }) => diagnostics.some(({ severity = 1 }) => severity <= 2) === breaks);
      times.push((performance.now() - start) / 1000);
      memory.push(client.residentBytes());
    }
    return { times, memory };
  } finally {
    client.stop();
  }
}

export async function measureEditor() {
  const files = project(2000);
  const folder = writeInput('project', files);
  const [cold] = sideBySide(check(folder));
  const rows = [];
  for (const scenario of SCENARIOS) {
    const { times, memory } = await editRepeatedly(folder, files, scenario);
    const slow = percentile(times, 0.95);
    const tenth = Math.ceil(memory.length / 10);
    const [early, late] = [Math.max(...memory.slice(0, tenth)), Math.max(...memory.slice(-tenth))];
    rows.push({
      Edits: `${count(times.length)} to ${scenario.name}`,
      Median: duration(percentile(times, 0.5)),
      '95th percentile': duration(slow),
      'Cold check': duration(cold.seconds),
      Share: `${(100 * slow / cold.seconds).toFixed(1)}%`,
      'Memory, first → last tenth': `${megabytes(early)} → ${megabytes(late)}`,
      'Target: 10%, flat memory': outcome({ time: slow <= cold.seconds / 10, memory: late <= FLAT_MEMORY * early, 'all edits': times.length === EDITS }),
    });
  }
  return table(rows);
}
