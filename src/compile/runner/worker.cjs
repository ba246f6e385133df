// The thread that runs project code: takes a request, and turns whatever happens into one answer.
'use strict';
const { parentPort, receiveMessageOnPort, workerData } = require('node:worker_threads');
const { stripVTControlCharacters } = require('node:util');
const { Job, Missing } = require('./job.cjs');

/** @type {{port: import('node:worker_threads').MessagePort, signal: Int32Array}} */
const { port, signal } = workerData;

/** @type {import('./job.cjs').Host} */
const host = {
  // Blocks, because Sass is twice as fast with a synchronous importer.
  load(load) {
    Atomics.store(signal, 0, 0);
    port.postMessage({ load });
    Atomics.wait(signal, 0, 0);
    return JSON.parse(receiveMessageOnPort(port)?.message);
  },
  watch: (code) => port.postMessage({ code }),
};

/** @param {Job} job */
function run(job) {
  const { tool } = job.request;
  if (tool === 'less') return require('./preprocessors.cjs').less(job);
  if (tool === 'sass') return require('./preprocessors.cjs').sass(job);
  if (tool === 'tailwind') return require('./tailwind.cjs').tailwind(job);
  throw new Error(`unknown tool ${JSON.stringify(tool)}`);
}

/** @param {any} error @param {string} file */
function describe(error, file) {
  const text = stripVTControlCharacters(String(error?.reason ?? error?.message ?? error));
  const message = text.split(/\n\s*(?:at |Require stack:)/)[0].replace(/\s+/g, ' ').trim();
  return { message, file: error?.file ?? file, line: error?.line || 1, column: error?.column || 1 };
}

parentPort?.on('message', async (request) => {
  const job = new Job(request, host);
  let answer;
  try {
    answer = { ...(await run(job)), dependencies: [...job.dependencies], absent: [...job.absent] };
    if (job.skipped.size > 0) Object.assign(answer, { skipped: [...job.skipped] });
  } catch (error) {
    answer = error instanceof Missing ? { missing: error.message } : { error: describe(error, request.file) };
  }
  // Node remembers failed imports, so only a new thread sees the repair.
  port.postMessage({ answer, spoiled: job.spoiled || 'missing' in answer });
});
