// Less and Sass. huelint resolves and reads every import.
'use strict';
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { Missing, errorAt, isRemote } = require('./job.cjs');

/** @typedef {import('./job.cjs').Job} Job */

/** @param {{sources: string[], mappings: string}} map @param {(source: string) => string} toPath */
const plainMap = ({ sources, mappings }, toPath) => ({ version: 3, sources: sources.map(toPath), names: [], mappings });

/** @param {Job} job @param {any} compiler */
function lessFileManager(job, compiler) {
  const disk = new compiler.FileManager();
  const sheets = [{ path: job.request.file, text: job.request.text }];
  /** Less names only the importing folder. @param {string} url @param {string} folder */
  function importer(url, folder) {
    const near = sheets.filter((sheet) => path.dirname(sheet.path) === path.resolve(folder));
    const spellings = [`"${url}"`, `'${url}'`, `(${url})`];
    const mentioning = near.find((sheet) => spellings.some((spelling) => sheet.text.includes(spelling)));
    return (mentioning ?? near[0] ?? sheets[0]).path;
  }
  return Object.assign(new compiler.AbstractFileManager(), {
    supports: () => true,
    supportsSync: () => true,
    /** For `data-uri()` and `image-size()`. @param {string} url @param {any[]} rest */
    loadFileSync: (url, ...rest) => (isRemote(url) ? { error: { message: `'${url}' is remote` } } : disk.loadFileSync(url, ...rest)),
    /** @param {string} url @param {string} folder @param {any} options @param {any} environment */
    async loadFile(url, folder, options, environment) {
      if (options.mime === 'application/javascript') {
        if (isRemote(url)) throw { type: 'File', message: `the remote plugin '${url}' is not fetched` };
        return disk.loadFile(url, folder, options, environment);
      }
      if (isRemote(url)) return { filename: url, contents: `@import (css) url(${JSON.stringify(url)});` };
      const sheet = job.loadStylesheet(url, importer(url, folder));
      if (!sheet) throw { type: 'File', message: `'${url}' wasn't found` };
      sheets.push(sheet);
      return { filename: sheet.path, contents: sheet.text };
    },
  });
}

/** @param {Job} job */
async function less(job) {
  const { file, text, javascript = false, lessOptions } = job.request;
  const found = job.findPackage('less', job.folder);
  if (!found) throw new Missing('less');
  const compiler = job.loadPackage(found);
  const manager = lessFileManager(job, compiler);
  const plugin = { install: (/** @type {unknown} */ _, /** @type {any} */ plugins) => plugins.addFileManager(manager) };
  // Less has source maps only with this optional dependency.
  const sourceMap = job.findPackage('source-map', found.folder) && {};
  try {
    const options = { ...lessOptions, filename: file, plugins: [plugin], javascriptEnabled: javascript, sourceMap };
    const { css, map } = await compiler.render(text, options);
    /** @param {string} source */
    const toPath = (source) => (isRemote(source) ? path.join(found.folder, 'package.json') : path.resolve(job.folder, source));
    return { css: css.replace(/\/\*# sourceMappingURL=[^\n]*\*\/\s*$/, ''), map: map ? plainMap(JSON.parse(map), toPath) : null };
  } catch (/** @type {any} */ error) {
    const located = errorAt(error.message, error.filename && path.resolve(error.filename), error.line, error.column + 1);
    throw Object.assign(located, { needsJavascript: /Inline JavaScript is not enabled/.test(error.message) });
  }
}

/** @param {Job} job */
function sassImporter(job) {
  /** @type {Map<string, string>} */
  const texts = new Map();
  return {
    nonCanonicalScheme: ['pkg'],
    /** @param {string} url @param {{containingUrl?: URL | null}} context */
    canonicalize(url, { containingUrl }) {
      // Sass first offers the URL joined to the importing file's, and then as written. Before 1.68 it does not name
      // the importing file, so there the joined one has to do.
      const joined = url.startsWith('file:');
      if (joined && containingUrl !== undefined) return null;
      const from = containingUrl ? fileURLToPath(String(containingUrl)) : job.request.file;
      const sheet = job.loadStylesheet(joined ? fileURLToPath(url) : decodeURIComponent(url), from);
      if (!sheet) return null;
      const canonical = pathToFileURL(sheet.path);
      texts.set(fileURLToPath(canonical), sheet.text);
      return canonical;
    },
    /** @param {URL} url */
    load(url) {
      const file = fileURLToPath(String(url));
      const syntax = { '.sass': 'indented', '.css': 'css' }[path.extname(file)] ?? 'scss';
      return { contents: texts.get(file), syntax, sourceMapUrl: url };
    },
  };
}

/** @param {Job} job */
async function sass(job) {
  const { file, text, syntax = file.endsWith('.sass') ? 'indented' : 'scss' } = job.request;
  const found = job.findPackage('sass', job.folder) ?? job.findPackage('sass-embedded', job.folder);
  if (!found) throw new Missing('sass');
  const compiler = job.loadPackage(found);
  if (!compiler.compileString) throw new Error(`sass ${found.manifest.version} is too old: 1.45 or later is needed`);
  // The embedded compiler's synchronous form starts one more thread.
  const compile = found.manifest.name === 'sass-embedded' ? compiler.compileStringAsync : compiler.compileString;
  const importer = sassImporter(job);
  /** @param {unknown} url */
  const toPath = (url) => (String(url).startsWith('file:') ? fileURLToPath(String(url)) : file);
  try {
    const options = { url: pathToFileURL(file), syntax, importer, importers: [importer], logger: compiler.Logger.silent };
    const { css, sourceMap } = await compile(text, { ...options, sourceMap: true, charset: false, alertColor: false });
    return { css, map: plainMap(sourceMap, toPath) };
  } catch (/** @type {any} */ error) {
    if (!error.span) throw error;
    throw errorAt(error.sassMessage, toPath(error.span.url), error.span.start.line + 1, error.span.start.column + 1);
  }
}

module.exports = { less, sass };
