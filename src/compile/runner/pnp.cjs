// Yarn's Plug'n'Play, which keeps packages in zip archives and has no `node_modules`. Source: yarnpkg.com, "PnP API".
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { createRequire } = require('node:module');

/** @typedef {import('./job.cjs').Sheet} Sheet */

/** The API of each project, by the path of its `.pnp.cjs`. @type {Map<string, any>} */
const started = new Map();

class PlugAndPlay {
  /** Has `require` and `fs` reach into the project's archives from now on. @param {string} file Its `.pnp.cjs`. */
  constructor(file) {
    if (!started.has(file)) {
      const api = createRequire(file)(file);
      api.setup();
      started.set(file, api);
    }
    this.api = started.get(file);
  }

  /** The `package.json` of a dependency. @param {string} name @param {string} from A folder. @returns {string | undefined} */
  findManifest(name, from) {
    try {
      return this.api.resolveToUnqualified(`${name}/package.json`, from + path.sep);
    } catch {
      return undefined;
    }
  }

  /** @param {string} id @param {string} from The importing file. @returns {string | null} */
  resolveScript(id, from) {
    try {
      return this.api.resolveRequest(id, from);
    } catch {
      return null;
    }
  }

  /** @param {string} id @param {string} from The importing file. @returns {Sheet | null} */
  loadStylesheet(id, from) {
    const options = { conditions: new Set(['style']), extensions: ['.css', '.less'] };
    try {
      const file = this.api.resolveRequest(id, from, options);
      return /\.(?:css|less)$/.test(file) ? { path: file, text: fs.readFileSync(file, 'utf8') } : null;
    } catch {
      return null;
    }
  }
}

module.exports = { PlugAndPlay };
