// One request's view of the project: finds packages and files, and notes what the answer depends on.
'use strict';
const path = require('node:path');
const { createRequire } = require('node:module');
const { disk, note, stagedText } = require('./inputs.cjs');

/**
 * @typedef {object} Request
 * @property {string} tool
 * @property {string} file
 * @property {string} text
 * @property {'scss' | 'indented'} [syntax]
 * @property {string[]} [classes]
 * @property {string} [root] The search for a Tailwind configuration ends here.
 * @property {string} [repository] The search for packages ends here.
 * @property {boolean} [javascript] Whether Less may run inline JavaScript.
 * @property {string} [entry] The stylesheet that a style block takes its theme from.
 * @property {Record<string, string>} [overlays] Unsaved texts by path.
 * @property {boolean} [ask] Whether to ask back for a Tailwind import that is not found, as it may be an alias.
 *
 * @typedef {{path: string, text: string}} Sheet
 * @typedef {{folder: string, manifest: any, require: NodeJS.Require}} Package
 *
 * @typedef {object} Host
 * @property {(load: {url: string, from: string, fromImport?: boolean}) => Sheet | null} load
 */

/** A package is not installed. The message is its name. */
class Missing extends Error {}

/** @param {string} url */
const isRemote = (url) => /^(?:https?:|data:|\/\/)/i.test(url);

/** @param {string} id */
const packageName = (id) => id.split('/', id.startsWith('@') ? 2 : 1).join('/');

/** @param {string} id */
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

/**
 * What a package's `exports` or `imports` give for a subpath.
 * @param {any} entry @param {string} subpath @param {string[]} conditions @returns {string | undefined}
 */
function exported(entry, subpath, conditions) {
  if (!entry) return undefined;
  const keys = typeof entry === 'string' ? [] : Object.keys(entry);
  if (keys.some((key) => /^[.#]/.test(key))) {
    if (subpath in entry) return exported(entry[subpath], '.', conditions);
    for (const key of keys.sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length)) {
      const [head, tail] = key.split('*');
      if (tail === undefined || !subpath.startsWith(head) || !subpath.endsWith(tail)) continue;
      return exported(entry[key], '.', conditions)?.replaceAll('*', subpath.slice(head.length, subpath.length - tail.length));
    }
  }
  if (subpath !== '.') return undefined;
  if (typeof entry === 'string') return entry;
  const usable = keys.filter((key) => Array.isArray(entry) || key === 'default' || conditions.includes(key));
  return usable.map((key) => exported(entry[key], '.', conditions)).find(Boolean);
}

class Job {
  /** The stylesheets and manifests that this request read. @type {Set<string>} */ files = new Set();
  /** The paths at which it looked for a file. @type {Set<string>} */ probes = new Set();
  /** @type {Set<string>} */ skipped = new Set();
  /** Whether a module failed to load. */ spoiled = false;

  /** @param {Request} request @param {Host} host */
  constructor(request, host) {
    this.request = request;
    this.host = host;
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
    const link = ancestors(from, this.request.repository).map((folder) => path.join(folder, 'node_modules', name, 'package.json')).find((file) => this.exists(file));
    if (!link) return undefined;
    // The link is what an upgrade changes under pnpm, and its target is where the package's own dependencies are.
    note('files', link);
    const file = disk.realpathSync(link);
    return { folder: path.dirname(file), manifest: JSON.parse(disk.readFileSync(file, 'utf8')), require: createRequire(file) };
  }

  /** Loads a package's main module. @param {Package} found */
  loadPackage({ folder, manifest, require: load }) {
    return load(path.join(folder, exported(manifest.exports, '.', ['node', 'require']) ?? manifest.main ?? 'index.js'));
  }

  /**
   * Finds the file that an import names, as a bundler does.
   * @param {string} id @param {string} from A folder. @param {'style' | 'script'} kind
   */
  resolve(id, from, kind) {
    const style = kind === 'style';
    const conditions = style ? ['style'] : ['node', 'import', 'require'];
    const extensions = style ? ['.css'] : ['.js', '.cjs', '.mjs', '.ts', '.cts', '.mts', '.json'];
    const endings = ['', ...extensions, ...extensions.map((extension) => `${path.sep}index${extension}`)];
    /** @param {string} folder @param {unknown} target */
    const complete = (folder, target) => {
      if (typeof target !== 'string') return undefined;
      const file = endings.map((ending) => path.resolve(folder, target) + ending).find((each) => this.exists(each));
      return style && /\.[cm]?js$/.test(file ?? '') ? undefined : file;
    };
    if (id.startsWith('#')) {
      const file = ancestors(from).map((folder) => path.join(folder, 'package.json')).find(isFile);
      return file && complete(path.dirname(file), exported(JSON.parse(this.read(file)).imports, id, conditions));
    }
    const local = style || !isBare(id) ? complete(from, id) : undefined;
    if (local || !isBare(id)) return local;
    const bare = id.replace(/^~/, '');
    const found = this.findPackage(packageName(bare), from);
    if (!found) return undefined;
    const { folder, manifest } = found;
    const subpath = `.${bare.slice(packageName(bare).length)}`;
    const fields = subpath === '.' ? [style && manifest.style, manifest.main, 'index'] : [subpath];
    for (const target of [exported(manifest.exports, subpath, conditions), ...fields]) {
      const file = complete(folder, target);
      if (file) return file;
    }
    return undefined;
  }
}

module.exports = { Job, Missing, ancestors, errorAt, isBare, isRemote, packageName };
