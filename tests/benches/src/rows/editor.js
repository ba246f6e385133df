// From an edit in a large application to its verdict in the editor, beside a cold check of that application.
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { writeInput } from "../inputs.js";
import { LanguageClient } from "../language-client.js";
import { duration } from "../markdown.js";
import { check, completeReport, percentile, sideBySide } from "../measure.js";
import { VERSIONS, installInto } from "../packages.js";
import { hasFailure, panelFile, reactApp } from "../react-app.js";

/** @typedef {{file: string, passing: string, failing: string}} Edit Two classes that take turns in a file. */

const COMPONENTS = 2000;
const EDITS = 40;
// As in typing, an edit arrives while the server may still be checking every use for the one before.
const PAUSE_MILLISECONDS = 100;

/** The seconds from each edit to its verdict. @type {(folder: string, original: string, edit: Edit) => Promise<number[]>} */
async function timeEdits(folder, original, { file, passing, failing }) {
  const rootUri = pathToFileURL(folder).href;
  const uri = pathToFileURL(path.join(folder, file)).href;
  const client = new LanguageClient(folder);
  try {
    await client.request("initialize", {
      processId: process.pid,
      capabilities: { textDocument: { publishDiagnostics: { versionSupport: true } } },
      initializationOptions: { trusted: true },
      rootUri,
      workspaceFolders: [{ uri: rootUri, name: "project" }],
    });
    client.notify("initialized", {});
    client.notify("textDocument/didOpen", {
      textDocument: { uri, languageId: "typescriptreact", version: 0, text: original },
    });
    await client.diagnostics(uri, () => true);

    const times = [];
    for (let version = 1; version <= EDITS; version++) {
      await sleep(PAUSE_MILLISECONDS);
      const breaks = version % 2 === 1;
      const text = breaks ? original.replace(passing, failing) : original;
      const start = performance.now();
      client.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ text }] });
      // The server may publish for a sample of the uses and then for all. The first with the new verdict counts.
      await client.diagnostics(uri, (published) => {
        const showsFailure = published.diagnostics.some(({ severity = 1 }) => severity <= 2);
        return published.version === version && showsFailure === breaks;
      });
      times.push((performance.now() - start) / 1000);
    }
    return times;
  } finally {
    client.stop();
  }
}

/** A check that misses a planted failure would be fast for the wrong reason. @param {string} folder */
function requirePlantedFailures(folder) {
  const { diagnostics } = completeReport(check(folder));
  const reported = new Set(diagnostics.filter(({ rule }) => rule === "contrast").map(({ file }) => file));
  for (let n = 0; n < COMPONENTS; n++) {
    if (hasFailure(n) && !reported.has(panelFile(n)))
      throw new Error(`check missed the failure in ${path.join(folder, panelFile(n))}`);
  }
}

/** @param {Edit} edit */
async function besideColdCheck(edit) {
  const files = reactApp(COMPONENTS);
  const folder = writeInput("react", files);
  installInto(folder, [`tailwindcss@${VERSIONS.tailwindcss}`]);
  requirePlantedFailures(folder);
  const [cold] = sideBySide({ ...check(folder), prepare: ["rm", "-rf", "node_modules/.cache/huelint"] });
  const times = await timeEdits(folder, files[edit.file], edit);
  const slow = percentile(times, 0.95);
  return {
    ours: `${duration(slow)} (median ${duration(percentile(times, 0.5))})`,
    against: `A cold check: ${duration(cold.seconds)}`,
    ratio: `${((100 * slow) / cold.seconds).toFixed(1)}% of the time`,
    target: "At most 10%",
    goals: { time: slow <= cold.seconds / 10 },
  };
}

export const editor = [
  {
    name: "Editor, a shared button",
    run: () => besideColdCheck({ file: "components/ui/Button.tsx", passing: "text-white", failing: "text-blue-500" }),
  },
  {
    name: "Editor, the root layout",
    run: () => besideColdCheck({ file: "app/layout.tsx", passing: "text-ink", failing: "text-gray-400" }),
  },
];
