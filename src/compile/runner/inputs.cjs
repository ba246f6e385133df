// Notes all that project code and its packages read, so that huelint knows when a cached answer is out of date. Under
// `--staged` it also shows them the staged files in place of the working tree's.
//
// A module runs once in a thread, and later requests use its result. So the notes are kept for the life of the thread.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { fileURLToPath } = require('node:url');
/** @type {any} */
const Module = require('node:module');

/** @typedef {'files' | 'probes' | 'folders'} Access */

/** The functions of `fs`, by what their result tells about a path. @type {Record<Access, string[]>} */
const READERS = {
  // The module loader asks for the real path, and an upgrade under pnpm changes nothing else.
  files: ['readFile', 'open', 'createReadStream', 'realpath'],
  probes: ['exists', 'access', 'stat', 'lstat'],
  folders: ['readdir', 'opendir'],
};
/** What these give cannot be known without running them again. @type {Record<string, string[]>} */
const UNTRACKED = {
  'node:child_process': ['exec', 'execFile', 'execFileSync', 'execSync', 'fork', 'spawn', 'spawnSync'],
  'node:fs': ['glob', 'globSync'],
};
/** Loaders keep compiled copies here, of sources that they also read. */
const LOADER_CACHE = /[\\/](?:node_modules[\\/]\.cache|node-jiti)(?:[\\/]|$)/;

/** The functions as they were, for our own use. */
const disk = { readFileSync: fs.readFileSync, statSync: fs.statSync, realpathSync: fs.realpathSync };

const noted = {
  /** @type {Set<string>} */ files: new Set(),
  /** @type {Set<string>} */ probes: new Set(),
  /** @type {Set<string>} */ folders: new Set(),
  /** @type {Set<string>} */ variables: new Set(),
  listsVariables: false,
  isUntracked: false,
};

/** The state of each noted path when it was first read. @type {Map<string, string>} */
const stamps = new Map();

/** The files and folders that are staged otherwise than they are on disk. @type {Set<string>} */
let unlikeDisk = new Set();
/** @type {(file: string) => string | null} */
let readStaged = () => null;

/** @param {string} file */
function stamp(file) {
  try {
    const { ino, size, mtimeMs, ctimeMs } = disk.statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'absent';
  }
}

/** @param {Access} access @param {string} file */
function note(access, file) {
  if (LOADER_CACHE.test(file)) return;
  noted[access].add(file);
  if (!stamps.has(file)) stamps.set(file, stamp(file));
}

/** Keeps the answers of this thread out of the cache. */
function noteUntracked() {
  noted.isUntracked = true;
}

/** Whether the thread holds something that was made from a file which has changed since. */
function isOutdated() {
  return [...stamps].some(([file, then]) => stamp(file) !== then);
}

/** The staged text; `null` if the commit lacks the file, and `undefined` if the disk has the same. @param {string} file */
function stagedText(file) {
  if (unlikeDisk.size === 0 || file.split(path.sep).includes('node_modules')) return undefined;
  for (let above = file; above !== path.dirname(above); above = path.dirname(above)) {
    if (unlikeDisk.has(above)) return readStaged(file);
  }
  return undefined;
}

/** @param {string} file */
const notFound = (file) => Object.assign(new Error(`ENOENT: '${file}' is not staged`), { code: 'ENOENT', path: file });

/** Nothing for a file descriptor. @param {unknown} target */
function pathOf(target) {
  if (target instanceof URL) return target.protocol === 'file:' ? fileURLToPath(target) : undefined;
  return typeof target === 'string' || Buffer.isBuffer(target) ? path.resolve(String(target)) : undefined;
}

/** What a function of `fs` gives for a staged text, or `undefined` to ask the disk. @param {string} name @param {string} file @param {any} options */
function fromStaged(name, file, options) {
  const text = stagedText(file);
  if (text === undefined) return undefined;
  if (name === 'exists') return text !== null;
  if (text === null) throw notFound(file);
  if (name !== 'readFile') return undefined;
  const encoding = typeof options === 'string' ? options : options?.encoding;
  return encoding ? Buffer.from(text).toString(encoding) : Buffer.from(text);
}

/** Replaces a function, and keeps its properties. @param {any} owner @param {string} name @param {(call: any[], original: () => any) => any} instead */
function wrap(owner, name, instead) {
  const original = owner[name];
  if (typeof original !== 'function') return;
  owner[name] = new Proxy(original, { apply: (target, self, call) => instead(call, () => Reflect.apply(target, self, call)) });
}

function watchFileSystem() {
  for (const [access, names] of /** @type {[Access, string[]][]} */ (Object.entries(READERS))) {
    /** @param {any[]} call */
    const noteCall = ([target, options]) => {
      const file = pathOf(target);
      if (file) note(access, file);
      if (options?.recursive) noteUntracked();
      return file;
    };
    for (const name of names) {
      /** @param {any[]} call @param {() => any} original */
      const read = (call, original) => {
        const file = noteCall(call);
        return (file ? fromStaged(name, file, call[1]) : undefined) ?? original();
      };
      wrap(fs, `${name}Sync`, read);
      wrap(fs.promises, name, async (call, original) => read(call, original));
      wrap(fs, name, (call, original) => {
        const file = noteCall(call);
        // This form would read the working tree, so its result must not be kept for the staged text.
        if (file && stagedText(file) !== undefined) noteUntracked();
        return original();
      });
    }
  }
}

function watchEnvironment() {
  /** @param {string | symbol} name */
  function noteName(name) {
    if (typeof name === 'string') noted.variables.add(name);
  }
  process.env = new Proxy(process.env, {
    get(env, name) {
      noteName(name);
      return Reflect.get(env, name);
    },
    has(env, name) {
      noteName(name);
      return Reflect.has(env, name);
    },
    set: (env, name, value) => Reflect.set(env, name, value),
    getOwnPropertyDescriptor(env, name) {
      // Listing the names asks for each descriptor too, and the list is then what counts.
      if (!noted.listsVariables) noteName(name);
      return Reflect.getOwnPropertyDescriptor(env, name);
    },
    ownKeys(env) {
      noted.listsVariables = true;
      return Reflect.ownKeys(env);
    },
  });
}

function watchOtherPrograms() {
  /** @type {(call: any[], original: () => any) => any} */
  const untracked = (_, original) => {
    noteUntracked();
    return original();
  };
  for (const [id, names] of Object.entries(UNTRACKED)) {
    for (const name of names) wrap(require(id), name, untracked);
  }
  wrap(globalThis, 'fetch', untracked);
}

/** From Node.js 22.15 on, ES modules may be read without the functions that are wrapped here. */
function watchModules() {
  Module.registerHooks?.({
    /** @param {string} url @param {object} context @param {(url: string, context: object) => any} next */
    load(url, context, next) {
      const loaded = next(url, context);
      const file = url.startsWith('file:') ? fileURLToPath(url) : undefined;
      if (!file) return loaded;
      note('files', file);
      const source = fromStaged('readFile', file, 'utf8');
      return source === undefined ? loaded : { ...loaded, source };
    },
  });
}

/** @param {(file: string) => string | null} read Asks huelint for a staged text. */
function startWatching(read) {
  readStaged = read;
  watchFileSystem();
  watchEnvironment();
  watchOtherPrograms();
  watchModules();
  Module.syncBuiltinESMExports();
}

/** @param {string[]} paths */
function setUnlikeDisk(paths) {
  unlikeDisk = new Set(paths);
}

/** The thread's notes, with the paths that one request read as data. @param {{files: Set<string>, probes: Set<string>}} own */
function allInputs(own) {
  const files = new Set([...noted.files, ...own.files]);
  return {
    ...noted,
    files: [...files],
    probes: [...new Set([...noted.probes, ...own.probes])].filter((file) => !files.has(file)),
    folders: [...noted.folders],
    variables: [...noted.variables],
  };
}

module.exports = { allInputs, disk, isOutdated, note, noteUntracked, setUnlikeDisk, stagedText, startWatching };
