// The thread that runs project code: takes a request, and turns whatever happens into one answer.
'use strict';
const { parentPort, receiveMessageOnPort, workerData } = require('node:worker_threads');
const { stripVTControlCharacters } = require('node:util');
const { allInputs, isOutdated, setUnlikeDisk, startWatching } = require('./inputs.cjs');
const { Job, Missing, Unsupported } = require('./job.cjs');

/** @type {{port: import('node:worker_threads').MessagePort, signal: Int32Array}} */
const { port, signal } = workerData;

/** Blocks until huelint has answered, because `fs` and Sass's faster importer are synchronous. @param {object} question */
function ask(question) {
  Atomics.store(signal, 0, 0);
  port.postMessage({ question });
  Atomics.wait(signal, 0, 0);
  return JSON.parse(receiveMessageOnPort(port)?.message);
}

startWatching((file) => ask({ staged: file }));

/** @param {Job} job */
function run(job) {
  const { tool } = job.request;
  if (tool === 'less') return require('./preprocessors.cjs').less(job);
  if (tool === 'sass') return require('./preprocessors.cjs').sass(job);
  if (tool === 'tailwind') return require('./tailwind.cjs').tailwind(job);
  if (tool === 'tailwind-merge') return require('./merge.cjs').classGroups(job);
  if (tool === 'unocss') return require('./unocss.cjs').unocss(job);
  if (tool === 'vite') return require('./vite.cjs').viteOptions(job);
  throw new Error(`unknown tool ${JSON.stringify(tool)}`);
}

/** @param {any} error @param {string} file */
function describe(error, file) {
  const text = stripVTControlCharacters(String(error?.reason ?? error?.message ?? error));
  const message = text.split(/\n\s*(?:at |Require stack:)/)[0].replace(/\s+/g, ' ').trim();
  return { message, file: error?.file ?? file, line: error?.line || 1, column: error?.column || 1, needsJavascript: error?.needsJavascript };
}

parentPort?.on('message', async (request) => {
  if (isOutdated()) return port.postMessage({ outdated: true });
  setUnlikeDisk(request.unlikeDisk ?? []);
  const job = new Job(request, ask);
  /** @type {Record<string, unknown>} */
  let answer;
  try {
    answer = await run(job);
    if (job.skipped.size > 0) Object.assign(answer, { skipped: [...job.skipped] });
  } catch (/** @type {any} */ error) {
    if (error instanceof Missing) answer = { missing: error.message };
    else if (error instanceof Unsupported) answer = { unsupported: error.details };
    // V8 throws a plain RangeError for both of these.
    else if (/Maximum call stack size/.test(error?.message)) answer = { overLimit: 'stack' };
    else if (/Invalid (?:string|array) length/.test(error?.message)) answer = { overLimit: 'memory' };
    else answer = { error: describe(error, request.file) };
  }
  answer.inputs ??= allInputs(job);
  // Node remembers failed imports, so only a new thread sees the repair.
  port.postMessage({ answer, needsNewThread: job.hasFailedImport || 'missing' in answer });
});
