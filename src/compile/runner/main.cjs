// Speaks JSON lines with huelint, and runs the project's tools in worker threads. A new thread is the only way to
// forget loaded ES modules, and it keeps project code that prints, throws or exits away from the protocol.
'use strict';
/* global sources */
const { MessageChannel, Worker } = require('node:worker_threads');
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const path = require('node:path');

const MARKER = '\u001ehuelint ';
const POLLING_MS = 20;
/** A large stylesheet gets more time than its limit says. */
const BYTES_PER_EXTRA_SECOND = 100_000;
/** The thread's answer if a file that it has loaded has changed. */
const OUTDATED = {};

/** @type {string[]} */
const lines = [];
let wake = () => {};
/** By tool. A thread's notes count for all its answers, so one tool's would make another's cache miss. @type {Map<string, ReturnType<typeof startThread>>} */
const threads = new Map();

/** @returns {Promise<string>} */
async function nextLine() {
  while (lines.length === 0) await new Promise((resolve) => (wake = () => resolve(null)));
  return /** @type {string} */ (lines.shift());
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
    /** The size of the sources of the current request. */
    bytes: 0,
    /** @type {(outcome: object | Error) => void} */
    settle: () => {},
  };
  /** @param {Error} error */
  const fail = (error) => {
    started.usable = false;
    started.settle(error);
  };
  worker.on('error', (/** @type {any} */ error) => {
    if (error?.code === 'ERR_WORKER_OUT_OF_MEMORY') started.settle({ overLimit: 'memory' });
    fail(new Error(`project code failed: ${error?.message ?? error}`));
  });
  worker.on('exit', (code) => fail(new Error(`project code exited with status ${code}`)));
  /** Each file earns time once, however often it is imported. @type {Set<string>} */
  const seen = new Set();
  replies.on('message', async ({ question, answer, outdated, needsNewThread }) => {
    if (question) {
      await send(question);
      const reply = await nextLine();
      if (!seen.has(reply)) started.bytes += reply.length;
      seen.add(reply);
      replies.postMessage(reply);
      Atomics.store(signal, 0, 1);
      Atomics.notify(signal, 0);
      return;
    }
    seen.clear();
    if (needsNewThread || outdated) started.usable = false;
    started.settle(outdated ? OUTDATED : answer);
  });
  return started;
}

/**
 * Ends a request that passes its limits. Time counts only while the processor is ours, so a busy machine changes nothing.
 * @param {ReturnType<typeof startThread>} current @param {{seconds: number, mebibytes: number}} limits
 */
function enforce(current, limits) {
  const start = { time: performance.now(), usage: process.cpuUsage(), memory: process.memoryUsage.rss() };
  return setInterval(() => {
    const { user, system } = process.cpuUsage(start.usage);
    const seconds = Math.min((performance.now() - start.time) / 1e3, (user + system) / 1e6);
    if (process.memoryUsage.rss() - start.memory > limits.mebibytes * 2 ** 20) current.settle({ overLimit: 'memory' });
    else if (seconds > limits.seconds + current.bytes / BYTES_PER_EXTRA_SECOND) current.settle({ overLimit: 'time' });
  }, POLLING_MS);
}

/** @param {any} request @returns {Promise<object>} */
async function askThread(request) {
  let current = threads.get(request.tool);
  if (!current?.usable) {
    void current?.worker.terminate();
    current = startThread();
    threads.set(request.tool, current);
  }
  current.bytes = request.text.length;
  const timer = request.limits && enforce(current, request.limits);
  const outcome = await new Promise((resolve) => {
    current.settle = resolve;
    current.worker.postMessage(request);
  });
  clearInterval(timer);
  if (outcome instanceof Error) throw outcome;
  if (outcome.overLimit) current.usable = false;
  return outcome === OUTDATED ? askThread(request) : outcome;
}

/** Ends this process and all that project code has started. huelint has made it the leader of a group. */
function endAll() {
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/F', '/T', '/PID', String(process.pid)]);
    else process.kill(-process.pid, 'SIGKILL');
  } finally {
    // An orderly exit would wait for a thread that may never return.
    process.kill(process.pid, 'SIGKILL');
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
    return await askThread(request);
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
  process.stdin.on('end', endAll);
  process.stdin.resume();
  process.stdout.on('error', endAll);
  process.stderr.on('error', () => {});
  for (;;) await send(await answerTo(await nextLine()));
}

void serve();
