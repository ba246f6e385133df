// Edits a project in the language server, and times each edit until its diagnostics arrive.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { LanguageClient } from "./language-client.js";
import { duration, megabytes } from "./markdown.js";
import { percentile } from "./measure.js";

/**
 * @typedef {object} Scenario Edits to `file` that break and mend a pair in `watched`, by turns.
 * @property {number} edits
 * @property {string} file
 * @property {string} watched
 * @property {RegExp} old What each edit replaces.
 * @property {(version: number) => string} broken
 * @property {(version: number) => string} mended
 */

const MOST_SECONDS = 25;
const FLAT_MEMORY = 1.1;

/** @type {(folder: string, files: import('./inputs.js').Files, scenario: Scenario) => Promise<{times: number[], memory: number[]}>} */
async function editRepeatedly(folder, files, { edits, file, watched, old, broken, mended }) {
  /** @param {string} name */
  const uriOf = (name) => pathToFileURL(path.join(folder, name)).href;
  const client = new LanguageClient(folder);
  try {
    const capabilities = { textDocument: { publishDiagnostics: { versionSupport: true } } };
    const workspace = { rootUri: uriOf(""), workspaceFolders: [{ uri: uriOf(""), name: "project" }] };
    await client.request("initialize", {
      processId: process.pid,
      capabilities,
      initializationOptions: { trusted: true },
      ...workspace,
    });
    client.notify("initialized", {});
    for (const name of new Set([file, watched])) {
      const languageId = name.endsWith(".tsx") ? "typescriptreact" : "css";
      client.notify("textDocument/didOpen", {
        textDocument: { uri: uriOf(name), languageId, version: 0, text: files[name] },
      });
      await client.diagnostics(uriOf(name), () => true);
    }
    const [times, memory] = /** @type {number[][]} */ ([[], []]);
    const deadline = performance.now() + 1000 * MOST_SECONDS;
    for (let version = 1; version <= edits && performance.now() < deadline; version++) {
      const breaks = version % 2 === 1;
      const text = files[file].replace(old, (breaks ? broken : mended)(version));
      const start = performance.now();
      client.notify("textDocument/didChange", {
        textDocument: { uri: uriOf(file), version },
        contentChanges: [{ text }],
      });
      await client.diagnostics(
        uriOf(watched),
        ({ diagnostics }) => diagnostics.some(({ severity = 1 }) => severity <= 2) === breaks,
      );
      times.push((performance.now() - start) / 1000);
      memory.push(client.residentBytes());
    }
    return { times, memory };
  } finally {
    client.stop();
  }
}

/**
 * A scenario's edits, against the seconds that a cold check of the folder takes.
 * @type {(folder: string, files: import('./inputs.js').Files, scenario: Scenario, cold: number) => Promise<import('./markdown.js').Result>}
 */
export async function editingResult(folder, files, scenario, cold) {
  const { times, memory } = await editRepeatedly(folder, files, scenario);
  const slow = percentile(times, 0.95);
  const tenth = Math.ceil(memory.length / 10);
  const [early, late] = [Math.max(...memory.slice(0, tenth)), Math.max(...memory.slice(-tenth))];
  return {
    ours: `${duration(slow)} (median ${duration(percentile(times, 0.5))}), ${megabytes(early)} → ${megabytes(late)}`,
    against: `A cold check: ${duration(cold)}`,
    ratio: `${((100 * slow) / cold).toFixed(1)}% of the time`,
    target: "At most 10%, flat memory",
    goals: {
      time: slow <= cold / 10,
      memory: late <= FLAT_MEMORY * early,
      "all edits": times.length === scenario.edits,
    },
  };
}
