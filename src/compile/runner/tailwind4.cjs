// Tailwind 4. `@tailwindcss/node` picks the compiler and lends its TypeScript loader. Its own `compile` is passed over:
// it reads stylesheets only from disk, and loads a native minifier at start.
'use strict';
const path = require('node:path');
const { createRequire } = require('node:module');
const { pathToFileURL } = require('node:url');
const { errorAt, isBare, isRemote } = require('./job.cjs');
const { sourcesAnswer, sourcesOf4 } = require('./sources.cjs');

/**
 * @typedef {import('./tailwind.cjs').Loader} Loader
 * @typedef {import('./job.cjs').Package} Package
 * @typedef {{line: number, column: number}} Position
 * @typedef {{generatedPosition: Position, originalPosition: (Position & {source: {url: string} | null}) | null}} Mapping
 */

/** Import names for the request's `text` and `entry`. */
const [TEXT, ENTRY] = ['huelint-text', 'huelint-entry'];

/**
 * Tailwind's mappings as `[line, column, [source, line, column] | null]`, sorted, with all numbers from 0.
 * @param {Mapping[]} mappings @param {Map<string, string>} texts
 */
function plainMap(mappings, texts) {
  const sources = [...texts.keys()];
  const sourceLines = [...texts.values()].map((text) => text.split('\n'));
  /** @param {Mapping['originalPosition']} position */
  function origin(position) {
    const source = sources.indexOf(position?.source?.url ?? '');
    if (!position || source < 0) return null;
    // Utilities are mapped to the `@tailwind` rule that asks for them, where nobody wrote them.
    const lineSoFar = sourceLines[source][position.line - 1]?.slice(0, position.column + '@tailwind'.length);
    return /@tailwind\b[^;]*;?$/.test(lineSoFar) ? null : [source, position.line - 1, position.column];
  }
  mappings.sort(({ generatedPosition: a }, { generatedPosition: b }) => a.line - b.line || a.column - b.column);
  const segments = mappings.map(({ generatedPosition: { line, column }, originalPosition }) => [line - 1, column, origin(originalPosition)]);
  return { sources, segments };
}

/** Most of Tailwind's errors have no place, but quote what is wrong. @param {any} error @param {Map<string, string>} texts */
function locate(error, texts) {
  if (error?.file || !error?.loc && !/[`'"]/.test(error?.message)) return error;
  /** @param {string} file @param {string} text @param {number} offset */
  const at = (file, text, offset) => {
    const lines = text.slice(0, offset).split('\n');
    return errorAt(error.message.replace(`${file}:`, '').replace(/^\d+:\d+: /, ''), file, lines.length, lines[lines.length - 1].length + 1);
  };
  if (Array.isArray(error.loc)) return at(error.loc[0].file, error.loc[0].code, error.loc[1]);
  const quoted = /([`'"])(.+?)\1/.exec(error.message)?.[2];
  for (const [file, text] of texts) {
    if (quoted && text.includes(quoted) && !file.includes('node_modules')) return at(file, text, text.indexOf(quoted));
  }
  return error;
}

/** @param {Loader} loader @param {Package | undefined} node @param {string} file */
async function importScript({ job }, node, file) {
  // Only `require` reaches into Yarn's archives.
  if (file.includes(`.zip${path.sep}`)) return createRequire(file)(file);
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    const jiti = job.findPackage('jiti', node?.folder ?? job.folder);
    if (!jiti) throw error;
    return job.loadPackage(jiti).createJiti(file, { fsCache: false, interopDefault: true })(file);
  }
}

/** @param {Loader} loader @param {Package | undefined} node @param {Map<string, string>} texts Gets each sheet that is read. */
function compileOptions(loader, node, texts) {
  const { job } = loader;
  const { file, text, entry } = job.request;
  /** @type {Map<string, import('./job.cjs').Sheet | null>} */
  const sheets = new Map();
  /** The file that has an import, as Tailwind names only its folder. @param {string} id @param {string} base */
  function importer(id, base) {
    const near = [...texts.keys()].filter((each) => path.dirname(each) === base);
    return near.find((each) => texts.get(each)?.includes(id)) ?? near[0] ?? file;
  }
  /** @param {string} id @param {string} base */
  function find(id, base) {
    if (id === TEXT) return { path: file, text };
    if (id === ENTRY && entry) return { path: entry, text: job.read(entry) };
    return isRemote(id) ? null : loader.sheet(id, importer(id, base));
  }
  return {
    base: job.folder,
    // The fallbacks are for browsers without `color-mix()` and `@property`.
    polyfills: 0,
    /** @param {string} id @param {string} base */
    async loadStylesheet(id, base) {
      const key = `${base}\0${id}`;
      if (!sheets.has(key)) sheets.set(key, find(id, base));
      const sheet = sheets.get(key);
      if (!sheet) return { path: id, base, content: '' };
      texts.set(sheet.path, sheet.text);
      return { path: sheet.path, base: path.dirname(sheet.path), content: sheet.text };
    },
    /** @param {string} id @param {string} base @param {'plugin' | 'config'} kind */
    async loadModule(id, base, kind) {
      const script = job.resolveScript(id, importer(id, base));
      if (script) {
        const module = await loader.script(script, (each) => importScript(loader, node, each));
        return { path: script, base: path.dirname(script), module };
      }
      if (kind === 'config' || !isBare(id)) throw new Error(`the ${kind} '${id}' does not exist`);
      job.skipped.add(id);
      return { path: id, base, module: Object.assign(() => ({ handler() {} }), { __isOptionsFunction: true }) };
    },
  };
}

/**
 * A compiled stylesheet, to which Tailwind can add classes. `loads` tell whether its imports are still what they were.
 * @typedef {ReturnType<typeof compileOptions>} Options
 * @typedef {(options: Options) => Promise<boolean>} Load
 * @typedef {{built: any, palette: Record<string, string>, darkVariant: boolean}} Compiled
 * @typedef {Compiled & {compiler: unknown, text: string, entry: string | undefined, classes: string[], loads: Load[]}} Kept
 */

/** By file. In an editor the next request mostly differs by one class. @type {Map<string, Kept>} */
const kept = new Map();

/** The same options, noting in `loads` how to repeat each import. @param {Options} options @param {Load[]} loads @returns {Options} */
function recording(options, loads) {
  return {
    ...options,
    async loadStylesheet(id, base) {
      const then = await options.loadStylesheet(id, base);
      loads.push((later) => later.loadStylesheet(id, base).then((now) => now.path === then.path && now.content === then.content));
      return then;
    },
    async loadModule(id, base, kind) {
      const then = await options.loadModule(id, base, kind);
      loads.push((later) => later.loadModule(id, base, kind).then((now) => now.path === then.path && now.module === then.module));
      return then;
    },
  };
}

/** Loads the imports again, which also tells the job what it depends on. @param {Loader} loader @param {Options} options @param {unknown} compiler */
async function recall({ job }, options, compiler) {
  const { file, text, entry, classes = [] } = job.request;
  const known = kept.get(file);
  const wanted = new Set(classes);
  if (!known || known.compiler !== compiler || known.text !== text || known.entry !== entry) return undefined;
  if (!known.classes.every((name) => wanted.has(name))) return undefined;
  for (const isSame of known.loads) if (!(await isSame(options))) return undefined;
  return known;
}

/** @param {Loader} loader @param {Options} options @param {any} compiler @param {Map<string, string>} texts @returns {Promise<Compiled>} */
async function compileAnew({ job, tailwind }, options, compiler, texts) {
  const { file, text, entry } = job.request;
  /** @param {string} css */
  const compile = async (css) => ({ css, built: await compiler.compile(css, { ...options, from: path.join(tailwind.folder, 'index.css') }) });
  const alone = `@import "${TEXT}";`;
  // A block that does not load a theme borrows one. Whether its imports do is known only by following them.
  const borrowing = `@reference "${entry && entry !== file ? ENTRY : 'tailwindcss'}";${alone}`;
  const { css, built } = await compile(/@(?:import|reference|tailwind)\b/.test(text) ? alone : borrowing).catch((error) => {
    if ([...texts.values()].some((each) => /@theme\s+default\b/.test(each)) || job.hasFailedImport) throw error;
    return compile(borrowing);
  });
  const design = await compiler.__unstable__loadDesignSystem(css, options);
  const palette = Object.fromEntries([...design.theme.namespace('--color')].filter(([name]) => name));
  return { built, palette, darkVariant: design.variants.has('dark') };
}

/** @param {Loader} loader @param {Package | undefined} node */
async function generate(loader, node) {
  const { job, tailwind } = loader;
  const { file, text, entry, sourcesOnly, classes = [] } = job.request;
  const compiler = job.loadPackage(tailwind);
  const texts = new Map([[file, text]]);
  const options = compileOptions(loader, node, texts);
  try {
    const known = await recall(loader, options, compiler).catch(() => undefined);
    kept.delete(file);
    const loads = known?.loads ?? [];
    const { built, palette, darkVariant } = known ?? (await compileAnew(loader, recording(options, loads), compiler, texts));
    if (sourcesOnly || classes.length > 0) kept.set(file, { built, palette, darkVariant, compiler, text, entry, classes, loads });
    if (sourcesOnly) return sourcesAnswer(sourcesOf4(job, built));
    const css = built.build(classes);
    // Source maps came with 4.1.6.
    return { css, map: built.buildSourceMap ? plainMap(built.buildSourceMap().mappings, texts) : null, palette, darkVariant };
  } catch (error) {
    throw locate(error, texts);
  }
}

module.exports = { generate };
