// Speaks JSON lines with huelint, and runs the project's tools in a worker thread. A new thread is the only way to
// forget loaded ES modules, and it keeps project code that prints, throws or exits away from the protocol.
'use strict';
/* global sources */
const { MessageChannel, Worker } = require('node:worker_threads');
const { existsSync, statSync } = require('node:fs');
const path = require('node:path');

const MARKER = '\u001ehuelint ';
/** How long requests may go on once nobody is left to stop them. */
const GRACE_MS = 10_000;

/** @type {string[]} */
const lines = [];
let closed = false;
let wake = () => {};
/** @type {ReturnType<typeof startThread> | undefined} */
let thread;

/** @returns {Promise<string | undefined>} */
async function nextLine() {
  while (lines.length === 0 && !closed) await new Promise((resolve) => (wake = () => resolve(null)));
  return lines.shift();
}

/** The line break in front ends whatever a child process of project code left unfinished. @param {object} message */
function send(message) {
  return new Promise((resolve) => process.stdout.write(`\n${MARKER}${JSON.stringify(message)}\n`, resolve));
}

/** The thread's first code, passed as text: a module system over the embedded files. */
function threadStart() {
  const native = require;
  const { sources: texts } = native('node:worker_threads').workerData;
  // Evaluated code gets these as globals, where they would mislead packages about their module format.
  for (const name of ['module', 'exports', 'require', '__filename', '__dirname']) Reflect.deleteProperty(globalThis, name);
  /** @type {Record<string, {exports: object}>} */
  const modules = {};
  /** @param {string} id */
  function load(id) {
    if (!id.startsWith('./')) return native(id);
    if (!modules[id]) new Function('require', 'module', texts[id.slice(2)])(load, (modules[id] = { exports: {} }));
    return modules[id].exports;
  }
  load('./worker.cjs');
}

function startThread() {
  const { port1: replies, port2: port } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(`(${threadStart})()`, {
    eval: true,
    execArgv: [],
    stdout: true,
    // @ts-expect-error The bootstrap passes `sources`, the texts of this folder's files by name.
    workerData: { sources, port, signal },
    transferList: [port],
  });
  worker.stdout.on('data', (chunk) => process.stderr.write(chunk));
  const started = {
    worker,
    usable: true,
    /** The state of each file of code that the thread has loaded. @type {Map<string, string>} */
    stamps: new Map(),
    /** @type {(outcome: object | Error) => void} */
    settle: () => {},
  };
  /** @param {Error} error */
  const fail = (error) => {
    started.usable = false;
    started.settle(error);
  };
  worker.on('error', (error) => fail(new Error(`project code failed: ${error?.message ?? error}`)));
  worker.on('exit', (code) => fail(new Error(`project code exited with status ${code}`)));
  replies.on('message', async ({ load, answer, code, spoiled }) => {
    if (load) {
      await send({ load });
      replies.postMessage((await nextLine()) ?? 'null');
      Atomics.store(signal, 0, 1);
      Atomics.notify(signal, 0);
    } else if (code) {
      if (!started.stamps.has(code)) started.stamps.set(code, stamp(code));
    } else {
      if (spoiled) started.usable = false;
      started.settle(answer);
    }
  });
  return started;
}

/** @param {string} file */
function stamp(file) {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'absent';
  }
}

/** Configurations read files relative to their package, where its scripts run. @param {string} file */
function enterPackage(file) {
  for (let folder = path.dirname(file); folder !== path.dirname(folder); folder = path.dirname(folder)) {
    if (existsSync(path.join(folder, 'package.json'))) return process.chdir(folder);
  }
}

/** @param {string} line @returns {Promise<object>} */
async function answerTo(line) {
  let file = null;
  try {
    const request = JSON.parse(line);
    if (typeof request?.file !== 'string' || !path.isAbsolute(request.file) || typeof request.text !== 'string') {
      throw new Error('a request needs an absolute `file` and a `text`');
    }
    file = request.file;
    enterPackage(file);
    if (thread && (!thread.usable || [...thread.stamps].some(([code, seen]) => stamp(code) !== seen))) {
      void thread.worker.terminate();
      thread = undefined;
    }
    const current = (thread ??= startThread());
    const outcome = await new Promise((resolve) => {
      current.settle = resolve;
      current.worker.postMessage(request);
    });
    if (outcome instanceof Error) throw outcome;
    return outcome;
  } catch (error) {
    return { error: { message: /** @type {Error} */ (error).message.split('\n')[0], file, line: 1, column: 1 } };
  }
}

async function serve() {
  let unfinished = '';
  process.stdin.on('data', (chunk) => {
    const parts = String(chunk).split('\n');
    parts[0] = unfinished + parts[0];
    unfinished = parts.pop() ?? '';
    lines.push(...parts.filter((part) => part.trim()));
    wake();
  });
  process.stdin.on('end', () => {
    if (unfinished.trim()) lines.push(unfinished);
    closed = true;
    setTimeout(() => process.exit(1), GRACE_MS);
    wake();
  });
  process.stdin.resume();
  process.stdout.on('error', () => process.exit(1));
  process.stderr.on('error', () => {});
  for (let line; (line = await nextLine()) !== undefined; ) await send(await answerTo(line));
  process.exit(0);
}

void serve();
