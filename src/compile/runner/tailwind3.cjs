// Tailwind 3, which is a PostCSS plugin.
'use strict';
const path = require('node:path');
const { fileURLToPath } = require('node:url');
const { Missing, ancestors, errorAt, isRemote } = require('./job.cjs');
const { sourcesAnswer, sourcesOf3 } = require('./sources.cjs');

/** @typedef {import('./job.cjs').Job} Job @typedef {import('./tailwind.cjs').Loader} Loader */

const CONFIGS = ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts'].map((extension) => `tailwind.config.${extension}`);
const POSTCSS_CONFIGS = ['js', 'cjs', 'mjs', 'ts'].map((extension) => `postcss.config.${extension}`).concat('.postcssrc.json');
const IMPORT = /^(?:url\(\s*)?(?:"([^"]*)"|'([^']*)'|([^\s)]+))\s*\)?\s*(layer(?:\(([^)]*)\))?)?\s*(?:supports(\((?:[^()]|\([^()]*\))*\)))?\s*(.*)$/s;

let sheetsSeen = 0;

/** Tailwind's own extractor would cut some arbitrary values. @param {string} line */
const wholeLine = (line) => [line];

/**
 * Parses a stylesheet and puts its imports in place.
 * @param {Loader} loader @param {any} postcss @param {import('./job.cjs').Sheet} sheet @param {string[]} importers
 */
function parse(loader, postcss, sheet, importers = []) {
  const root = postcss.parse(sheet.text, { from: sheet.path, map: { prev: false } });
  const chain = [...importers, sheet.path];
  for (const rule of root.nodes.filter((/** @type {any} */ node) => node.type === 'atrule' && node.name === 'import')) {
    const [, double, single, unquoted, layered, layer = '', supports, media] = IMPORT.exec(rule.params) ?? [];
    const id = double ?? single ?? unquoted;
    if (!id || isRemote(id)) continue;
    const imported = loader.sheet(id, sheet.path);
    let nodes = imported && !chain.includes(imported.path) ? [...parse(loader, postcss, imported, chain).nodes] : [];
    for (const [name, params, wanted] of [['layer', layer, layered], ['supports', supports, supports], ['media', media, media]]) {
      if (wanted) nodes = [postcss.atRule({ name, params, source: rule.source }).append(nodes)];
    }
    rule.replaceWith(nodes);
  }
  return root;
}

/** Removes `@config`, and gives the file that it names. @param {Job} job @param {any} root */
function takeConfigRule(job, root) {
  /** @type {string | undefined} */
  let file;
  root.walkAtRules('config', (/** @type {any} */ rule) => {
    file = path.resolve(path.dirname(rule.source.input.file), rule.params.replace(/^['"]|['"]$/g, ''));
    if (!job.exists(file)) throw rule.error(`the configuration ${rule.params} does not exist`);
    rule.remove();
  });
  return file;
}

/** The configurations that a package's scripts give Tailwind's command. Those for the stylesheet come first. @param {Job} job @param {string} folder @param {string} sheet */
function namedByScripts(job, folder, sheet) {
  const manifest = path.join(folder, 'package.json');
  if (!job.exists(manifest)) return [];
  const commands = job.read(manifest).match(/\btailwind(?:css)?\s(?:\\"|[^"&|;])*/g) ?? [];
  /** @param {string} command @param {string} flags */
  const option = (command, flags) => new RegExp(`\\s(?:${flags})[\\s=]+[\\\\"']*([^\\s\\\\"']+)`).exec(command)?.[1];
  const forSheet = commands.filter((command) => path.resolve(folder, option(command, '-i|--input') ?? '') === sheet);
  return (forSheet.length > 0 ? forSheet : commands).flatMap((command) => option(command, '-c|--config') ?? (forSheet.length > 0 ? CONFIGS : []));
}

/** The configuration in `tailwindcss: { config: path.join(__dirname, 'config', 'tw.js') }` and the like. @param {string} settings PostCSS's. */
function namedByPostcss(settings) {
  const named = /tailwindcss['"]?\)?\s*[:(,]\s*(?:\{\s*['"]?config['"]?\s*:\s*)?(?:[\w.]+\(\s*(?:(?:__dirname|import\.meta\.dirname|process\.cwd\(\))\s*,\s*)?)?((?:['"][^'"]+['"]\s*,\s*)*['"][^'"]+\.[cm]?[jt]s['"])/;
  const parts = named.exec(settings.replace(/^\s*\/\/.*/gm, ''))?.[1];
  return parts ? [path.join(...parts.split(',').map((part) => part.trim().slice(1, -1)))] : [];
}

/** @param {Job} job @param {string} start A file. */
function nearestConfig(job, start) {
  for (const folder of ancestors(path.dirname(start), job.request.root)) {
    /** @param {string[]} names */
    const first = (names) => names.map((name) => path.resolve(folder, name)).find((file) => job.exists(file));
    const postcssConfig = first(POSTCSS_CONFIGS);
    const named = [...namedByPostcss(postcssConfig ? job.read(postcssConfig) : ''), ...namedByScripts(job, folder, job.request.entry ?? start)];
    // The last is where Rails keeps it.
    const file = first([...named, ...CONFIGS, 'config/tailwind.config.js']);
    if (file) return file;
  }
  return undefined;
}

/** @param {Job} job @param {any} postcss @param {any} root */
function findConfig(job, postcss, root) {
  const { entry } = job.request;
  let file = takeConfigRule(job, root);
  if (!file && entry && job.read(entry).includes('@config')) file = takeConfigRule(job, postcss.parse(job.read(entry), { from: entry }));
  return file ?? nearestConfig(job, job.request.file) ?? (entry && nearestConfig(job, entry));
}

/** @param {Loader} loader @param {string} file */
function loadConfig(loader, file) {
  const { job, tailwind } = loader;
  // The loader for TypeScript and ES modules came with 3.3.
  const modern = job.exists(path.join(tailwind.folder, 'loadConfig.js'));
  return loader.script(file, modern ? tailwind.require('./loadConfig.js') : tailwind.require);
}

/** Generated rules inherit the place of their `@tailwind` line, so move those into the package. @param {any} postcss @param {any} root @param {string} folder */
function disownDirectives(postcss, root, folder) {
  const { source } = postcss.parse('@tailwind utilities;', { from: path.join(folder, 'utilities.css') }).first;
  /** @type {string[]} */
  const names = [];
  root.walkAtRules('tailwind', (/** @type {any} */ rule) => {
    names.push(rule.params);
    rule.source = source;
  });
  if (names.length > 0 && !names.includes('variants') && !names.includes('screens')) {
    root.append(postcss.atRule({ name: 'tailwind', params: 'variants', source }));
  }
  return names.length > 0;
}

/**
 * Tailwind moves `@layer base` rules to the place of `@tailwind base`. Which of the marked nodes it spares depends on
 * its version, so they all get their place back from the returned plugin.
 * @param {any} root
 */
function keepBasePlaces(root) {
  /** @type {unknown[]} */
  const places = [];
  root.walkAtRules('layer', (/** @type {any} */ layer) => {
    if (layer.params !== 'base' || !layer.nodes) return;
    layer.walk((/** @type {any} */ node) => {
      node.raws.tailwind = { preserveSource: true };
      node.raws.huelintPlace = places.push(node.source) - 1;
    });
  });
  return (/** @type {any} */ output) => output.walk((/** @type {any} */ node) => {
    node.source = places[node.raws.huelintPlace] ?? node.source;
  });
}

/** @param {any} colors @param {string[]} names @returns {[string, string][]} */
function flatten(colors, names = []) {
  const value = typeof colors === 'function' ? colors({ opacityValue: '1' }) : colors;
  if (typeof value === 'string') return [[names.join('-'), value.replaceAll('<alpha-value>', '1')]];
  return Object.entries(value ?? {}).flatMap(([name, inner]) => flatten(inner, name === 'DEFAULT' ? names : [...names, name]));
}

/** @param {Loader} loader */
async function generate(loader) {
  const { job, tailwind } = loader;
  const { file, text, classes = [] } = job.request;
  const postcssPackage = job.findPackage('postcss', tailwind.folder);
  if (!postcssPackage) throw new Missing('postcss');
  const postcss = job.loadPackage(postcssPackage);
  const root = parse(loader, postcss, { path: file, text });
  const configFile = findConfig(job, postcss, root);
  const own = configFile ? await loadConfig(loader, configFile) : {};
  if (job.request.sourcesOnly) return sourcesAnswer(sourcesOf3(job, own, configFile));
  const generates = disownDirectives(postcss, root, tailwind.folder);
  const safelisted = (Array.isArray(own.safelist) ? own.safelist : []).filter((/** @type {unknown} */ each) => typeof each === 'string');
  const files = [{ raw: generates ? [...classes, ...safelisted].join('\n') : '', extension: 'html' }];
  const extract = { DEFAULT: wholeLine, html: wholeLine };
  // No file is scanned here. `purge` is an older name for `content`, and would override it.
  const content = { content: { files, extract }, purge: undefined, safelist: [] };
  // Tailwind keeps the classes and layers that it has seen for as long as the configuration is equal.
  const config = { ...own, ...content, huelintSheet: generates || /@layer/.test(root.toString()) ? ++sheetsSeen : 0 };
  try {
    const map = { inline: false, annotation: false, sourcesContent: false, absolute: true, prev: false };
    const result = await postcss([job.loadPackage(tailwind)(config), keepBasePlaces(root)]).process(root, { from: file, to: file, map });
    const { sources, mappings } = result.map.toJSON();
    /** @param {string} source */
    const toPath = (source) => (source.startsWith('file:') && !/%3C|</.test(source) ? fileURLToPath(source) : path.join(tailwind.folder, 'utilities.css'));
    const resolved = tailwind.require('./resolveConfig.js')(config);
    return {
      css: result.css,
      map: { version: 3, sources: sources.map(toPath), names: [], mappings },
      palette: Object.fromEntries(flatten(resolved.theme.colors)),
      // Even `darkMode: false` means the media query.
      darkVariant: true,
    };
  } catch (/** @type {any} */ error) {
    throw errorAt(error?.reason ?? error?.message ?? error, error?.file, error?.line, error?.column);
  }
}

module.exports = { generate };
