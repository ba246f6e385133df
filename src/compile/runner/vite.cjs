// Reads a Vite configuration, which is the request's file, for its aliases and its options for Sass and Less.
// The plugins' hooks are not run.
'use strict';
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { allInputs, note, stagedText } = require('./inputs.cjs');
const { Missing, isBare, packageName } = require('./job.cjs');

/** @typedef {import('./job.cjs').Job} Job */

/** Stands for a stylesheet's text, to show what a function puts before it. */
const STYLESHEET = '/* huelint */';
/** Vite writes the bundled configuration to such a file, and deletes it. */
const TEMPORARY = /\.timestamp-|\.vite-temp/;

/** @param {any} alias Vite's `resolve.alias`. @param {string} root */
function aliasesOf(alias, root) {
  const entries = Array.isArray(alias) ? alias : Object.entries(alias ?? {}).map(([find, replacement]) => ({ find, replacement }));
  const aliases = [];
  for (const { find, replacement } of entries) {
    if (typeof replacement !== 'string') continue;
    // A replacement such as `/src` counts from the root.
    if (typeof find === 'string') aliases.push({ prefix: find, isWholeName: !find.endsWith('/'), replacement, root });
    // Of the regular expressions, only a plain prefix can be had without JavaScript.
    else if (/^\^(?:[\w@~#-]|\\\W)+$/.test(find?.source)) aliases.push({ prefix: find.source.slice(1).replaceAll('\\', ''), isWholeName: false, replacement, root });
  }
  return aliases;
}

/** @param {any} options @param {string} file A stylesheet's path, for a function that asks. */
async function preludeOf(options, file) {
  const data = options?.additionalData;
  if (typeof data !== 'function') return typeof data === 'string' ? data : undefined;
  const result = await data(STYLESHEET, file);
  return String(result?.content ?? result).split(STYLESHEET)[0];
}

/** @param {any} config @param {string} folder */
async function optionsOf(config, folder) {
  const root = path.resolve(folder, config.root ?? '');
  const { scss, sass, less } = config.css?.preprocessorOptions ?? {};
  const loadPaths = [scss?.loadPaths, scss?.includePaths, sass?.loadPaths, sass?.includePaths, less?.paths].flat();
  return {
    aliases: aliasesOf(config.resolve?.alias, root),
    loadPaths: loadPaths.filter((each) => typeof each === 'string').map((each) => path.resolve(folder, each)),
    scssPrelude: await preludeOf(scss, path.join(root, 'src/style.scss')),
    sassPrelude: await preludeOf(sass, path.join(root, 'src/style.sass')),
    lessPrelude: await preludeOf(less, path.join(root, 'src/style.less')),
    less: { modifyVars: less?.modifyVars, globalVars: less?.globalVars, math: less?.math },
  };
}

/**
 * Vite and its plugins are thousands of files, and Vite always starts a program or native code to bundle the
 * configuration. So a package counts by its manifest, and the project's own files are those that Vite lists.
 * @param {Job} job @param {string[]} bundled
 */
function inputsOf(job, bundled) {
  const inputs = allInputs(job);
  /** @param {string} file */
  const isOwn = (file) => !file.split(path.sep).includes('node_modules') && !TEMPORARY.test(file);
  const files = inputs.files.filter((file) => isOwn(file) || path.basename(file) === 'package.json');
  return {
    ...inputs,
    // The system's own files, such as those that tell its C library, change with each process.
    files: files.filter((file) => !/^\/(?:proc|sys|usr\/bin)\//.test(file)),
    probes: inputs.probes.filter((file) => isOwn(file) || job.probes.has(file)),
    folders: inputs.folders.filter(isOwn),
    // The bundler has read the working tree, so its result must not be kept for a staged text.
    isUntracked: bundled.some((file) => stagedText(file) !== undefined),
  };
}

/** @param {Job} job */
async function viteOptions(job) {
  const { file } = job.request;
  const main = job.findPackage('vite', job.folder) && job.resolveScript('vite', file);
  if (!main) throw new Missing('vite');
  const bundled = [file];
  let data = {};
  try {
    const { loadConfigFromFile } = await import(pathToFileURL(main).href);
    const { config, dependencies } = await loadConfigFromFile({ command: 'build', mode: 'production' }, file, job.folder, 'silent');
    for (const dependency of dependencies) bundled.push(path.resolve(dependency));
    data = await optionsOf(config, job.folder);
  } catch (/** @type {any} */ error) {
    // A configuration that does not load gives no options. That is cached too, until what it lacked appears.
    const id = /(?:Cannot find (?:module|package)|resolve(?: entry for package)?) ['"]([^'"]+)['"]/.exec(error?.message)?.[1];
    if (id && isBare(id)) job.findPackage(packageName(id), job.folder);
    else return { data, inputs: { isUntracked: true } };
  }
  for (const each of bundled) note('files', each);
  return { data, inputs: inputsOf(job, bundled) };
}

module.exports = { viteOptions };
