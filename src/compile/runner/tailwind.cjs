// Finds the project's Tailwind, and loads stylesheets, configurations and plugins for either generation of it.
'use strict';
const path = require('node:path');
const { note } = require('./inputs.cjs');
const { Missing, Unsupported, errorAt, isBare, packageName } = require('./job.cjs');

/** @typedef {import('./job.cjs').Job} Job @typedef {import('./job.cjs').Package} Package */

/** Packages that bring Tailwind along, which under pnpm is not visible from the project. */
const INTEGRATIONS = ['@tailwindcss/vite', '@tailwindcss/postcss', '@tailwindcss/cli', '@nuxtjs/tailwindcss'];

/** Node's loader has no public hook for `require` before version 22. @type {any} */
const Module = require('node:module');

/** Stand-ins for the packages that configurations ask for in vain. @type {Map<string, Function>} */
const standIns = new Map();

/** @param {Job} job */
async function tailwind(job) {
  let found = job.findPackage('tailwindcss', job.folder);
  let node;
  if (!found || parseInt(found.manifest.version) >= 4) {
    let integration;
    for (const name of INTEGRATIONS) integration ??= job.findPackage(name, job.folder);
    node = job.findPackage('@tailwindcss/node', integration?.folder ?? job.folder);
    found = job.findPackage('tailwindcss', (node ?? integration)?.folder ?? job.folder) ?? found;
  }
  if (!found) throw new Missing('tailwindcss');
  const major = parseInt(found.manifest.version);
  if (major < 3) throw new Unsupported(found, '3 or 4');
  const loader = new Loader(job, found);
  return major >= 4 ? require('./tailwind4.cjs').generate(loader, node) : require('./tailwind3.cjs').generate(loader);
}

/** Makes `require(id)` give a plugin that does nothing. @param {string} id @param {string} from A folder. */
function standIn(id, from) {
  const plugin = () => plugin;
  const filename = path.join(from, 'node_modules', id, 'stand-in.cjs');
  Module._cache[filename] = Object.assign(new Module(filename), { filename, loaded: true, exports: plugin });
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (/** @type {any[]} */ ...call) => (call[0] === id ? filename : resolve.apply(Module, call));
  standIns.set(id, plugin);
}

class Loader {
  /** @param {Job} job @param {Package} found Tailwind itself. */
  constructor(job, found) {
    this.job = job;
    this.tailwind = found;
  }

  /** An imported stylesheet, or nothing if it has to be skipped. @param {string} id @param {string} from A file. */
  sheet(id, from) {
    const { job } = this;
    let sheet = job.loadStylesheet(id, from);
    // Behind an integration, Tailwind's own stylesheets can be found only from within its package.
    if (!sheet && packageName(id) === 'tailwindcss') sheet = job.loadStylesheet(id, path.join(this.tailwind.folder, 'package.json'));
    if (!sheet) job.skipped.add(id);
    return sheet;
  }

  /** Notes where a script's imports were looked for, since Node's resolver does not tell. @param {string} file */
  follow(file, seen = new Set()) {
    const { job } = this;
    if (seen.has(file)) return;
    seen.add(file);
    note('files', file);
    if (file.split(path.sep).includes('node_modules')) return;
    for (const [, id] of job.read(file).matchAll(/\b(?:from|import|require)\s*(?:\(\s*)?['"`]([^'"`\s]+)['"`]/g)) {
      if (Module.isBuiltin(id)) continue;
      // TypeScript names a `.ts` file by its future `.js`.
      const next = job.resolveScript(id, file) ?? job.resolveScript(id.replace(/js$/, 'ts'), file);
      if (next) this.follow(next, seen);
    }
  }

  /**
   * Runs a configuration or a plugin. A package that is not installed is skipped if it is only listed in `plugins`:
   * its classes are then unknown, whereas a missing preset or palette would give wrong colors.
   * @param {string} file @param {(file: string) => any} load
   */
  async script(file, load) {
    const { job } = this;
    this.follow(file);
    for (;;) {
      try {
        const loaded = await load(file);
        const value = loaded?.default ?? loaded;
        for (const [id, plugin] of standIns) {
          if (job.skipped.has(id)) continue;
          if (!value?.plugins?.some((/** @type {any} */ each) => (each?.default ?? each) === plugin)) throw new Missing(packageName(id));
          job.skipped.add(id);
        }
        return value;
      } catch (/** @type {any} */ error) {
        job.hasFailedImport = true;
        const id = /Cannot find (?:module|package) '([^']+)'/.exec(error?.message)?.[1];
        if (id && isBare(id) && !standIns.has(id)) {
          standIn(id, path.dirname(file));
          continue;
        }
        if (error instanceof Missing) throw error;
        // The script has failed with a stand-in, so it needs the real package.
        const [lastStandIn] = [...standIns.keys()].slice(-1);
        throw lastStandIn ? new Missing(packageName(lastStandIn)) : scriptError(error, file);
      }
    }
  }
}

/** @param {any} error @param {string} file */
function scriptError(error, file) {
  const place = /^(?:\?[^:]*)?:(\d+)(?::(\d+))?/.exec(String(error?.stack).split(file)[1] ?? '');
  return errorAt(error?.message ?? error, file, error?.loc?.line ?? Number(place?.[1]), error?.loc?.column ?? Number(place?.[2]));
}

module.exports = { Loader, tailwind };
