// One request's view of the project: finds the tools' packages, asks huelint where imports lead, and notes what the
// answer depends on.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { createRequire } = require('node:module');
const { disk, note, noteUntracked, stagedText } = require('./inputs.cjs');
const { PlugAndPlay } = require('./pnp.cjs');

/**
 * @typedef {object} Request
 * @property {string} tool
 * @property {string} file
 * @property {string} text
 * @property {'scss' | 'indented'} [syntax]
 * @property {string[]} [classes]
 * @property {boolean} [sourcesOnly] Whether Tailwind is asked only which files it scans.
 * @property {object} [lessOptions] What the bundler gives Less.
 * @property {string} [root] The search for a Tailwind configuration ends here.
 * @property {string} [repository] The search for packages ends here.
 * @property {boolean} [javascript] Whether Less may run inline JavaScript.
 * @property {string} [entry] The stylesheet that a style block takes its theme from.
 * @property {Record<string, string>} [overlays] Unsaved texts by path.
 *
 * @typedef {{path: string, text: string}} Sheet
 * @typedef {{folder: string, manifest: any, require: NodeJS.Require}} Package
 *
 * @typedef {(question: {load: {url: string, from: string, kind?: 'script'}}) => any} Ask Sends a question to huelint.
 */

/** A package is not installed. The message is its name. */
class Missing extends Error {}

/** A package is installed in a version that these scripts cannot run. */
class Unsupported extends Error {
  /** @param {Package} found @param {string} supported The versions that would do, in words. */
  constructor({ manifest }, supported) {
    super(manifest.name);
    this.details = { package: manifest.name, installed: String(manifest.version), supported };
  }
}

/** @param {string} url */
const isRemote = (url) => /^(?:https?:|data:|\/\/)/i.test(url);

/** @param {string} id */
const packageName = (id) => id.split('/', id.startsWith('@') ? 2 : 1).join('/');

/** Whether an import names a package, and not a path or an alias. @param {string} id */
const isBare = (id) => !/^[.#]|^[@~]\//.test(id) && !path.isAbsolute(id);

/** @param {string} file */
function isFile(file) {
  const staged = stagedText(file);
  if (staged !== undefined) return staged !== null;
  try {
    return disk.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The folder and those above it, up to `last`. @param {string} folder @param {string} [last] @returns {string[]} */
function ancestors(folder, last) {
  const parent = path.dirname(folder);
  return parent === folder || folder === last ? [folder] : [folder, ...ancestors(parent, last)];
}

/** @param {unknown} message @param {string | undefined} file @param {number} [line] @param {number} [column] */
const errorAt = (message, file, line, column) => Object.assign(new Error(String(message)), { file, line, column });

class Job {
  /** The files that this request read as text. @type {Set<string>} */ files = new Set();
  /** The paths at which it looked for a file. @type {Set<string>} */ probes = new Set();
  /** The plugins and imports that it went on without. @type {Set<string>} */ skipped = new Set();
  /** Whether a module failed to load. */ hasFailedImport = false;

  /** @param {Request} request @param {Ask} ask */
  constructor(request, ask) {
    this.request = request;
    this.ask = ask;
    this.folder = path.dirname(request.file);
  }

  /** @param {string} file */
  exists(file) {
    this.probes.add(file);
    return this.request.overlays?.[file] !== undefined || isFile(file);
  }

  /** @param {string} file */
  read(file) {
    const overlay = this.request.overlays?.[file];
    if (overlay === undefined) this.files.add(file);
    return (overlay ?? stagedText(file) ?? disk.readFileSync(file, 'utf8')).replace(/^\uFEFF/, '');
  }

  /** @param {string} name @param {string} from A folder. @returns {Package | undefined} */
  findPackage(name, from) {
    const manifests = ancestors(from, this.request.repository).map((folder) => path.join(folder, 'node_modules', name, 'package.json'));
    const link = manifests.find((file) => this.exists(file));
    if (!link) return this.findArchivedPackage(name, from);
    // The link is what an upgrade changes under pnpm, and its target is where the package's own dependencies are.
    note('files', link);
    const file = disk.realpathSync(link);
    return { folder: path.dirname(file), manifest: JSON.parse(disk.readFileSync(file, 'utf8')), require: createRequire(file) };
  }

  /** Nothing unless the project uses Yarn's Plug'n'Play. */
  plugAndPlay() {
    const files = ancestors(this.folder, this.request.repository).map((folder) => path.join(folder, '.pnp.cjs'));
    const file = files.find((each) => this.exists(each));
    if (!file) return undefined;
    note('files', file);
    return new PlugAndPlay(file);
  }

  /** @param {string} name @param {string} from A folder. @returns {Package | undefined} */
  findArchivedPackage(name, from) {
    const file = this.plugAndPlay()?.findManifest(name, from);
    if (!file) return undefined;
    return { folder: path.dirname(file), manifest: JSON.parse(fs.readFileSync(file, 'utf8')), require: createRequire(file) };
  }

  /** Loads a package's main module. @param {Package} found */
  loadPackage({ manifest, require: load }) {
    // Node follows `exports` only for a name, and a package that has them may name itself.
    return load(manifest.exports ? manifest.name : './');
  }

  /**
   * The stylesheet that an import names. huelint notes by itself that the answer depends on it.
   * @param {string} url @param {string} from The importing file. @returns {Sheet | null}
   */
  loadStylesheet(url, from) {
    return this.ask({ load: { url, from } }) ?? this.plugAndPlay()?.loadStylesheet(url, from) ?? null;
  }

  /**
   * The path of the script that an import names.
   * @param {string} url @param {string} from The importing file. @returns {string | null}
   */
  resolveScript(url, from) {
    /** @type {{path: string | null, manifests: string[], probes: string[]}} */
    const location = this.ask({ load: { url, from, kind: 'script' } });
    for (const file of location.probes) this.probes.add(file);
    for (const file of location.manifests) {
      note('files', file);
      // The working tree's manifest was read, so the result must not be kept for the staged one.
      if (stagedText(file) !== undefined) noteUntracked();
    }
    return location.path ?? this.plugAndPlay()?.resolveScript(url, from) ?? null;
  }
}

module.exports = { Job, Missing, Unsupported, ancestors, errorAt, isBare, isRemote, packageName };
