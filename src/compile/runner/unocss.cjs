// UnoCSS, with the configuration that is the request's file.
'use strict';
const { pathToFileURL } = require('node:url');
const path = require('node:path');
const { note } = require('./inputs.cjs');
const { Missing } = require('./job.cjs');

/** @typedef {import('./job.cjs').Job} Job */

/** Each may bring the next ones along, which under pnpm are not visible from the project. */
const CARRIERS = ['@unocss/nuxt', '@unocss/astro', 'unocss', '@unocss/vite', '@unocss/webpack', '@unocss/postcss'];
/** These use the network, and give no text its color. */
const SKIPPED_PRESETS = ['@unocss/preset-web-fonts', '@unocss/preset-icons'];
const ATTRIBUTIFY = '@unocss/preset-attributify';

/** @param {Job} job @param {string} name */
function importPart(job, name) {
  let folder = job.folder;
  for (const carrier of CARRIERS) folder = job.findPackage(carrier, folder)?.folder ?? folder;
  const file = job.findPackage(name, folder) && job.resolveScript(name, path.join(folder, 'package.json'));
  if (!file) throw new Missing('unocss');
  return import(pathToFileURL(file).href);
}

/** @param {Job} job */
async function unocss(job) {
  const { file, classes = [] } = job.request;
  const { createGenerator } = await importPart(job, '@unocss/core');
  const { loadConfig } = await importPart(job, '@unocss/config');
  note('files', file);
  // Until the configuration has loaded, any error may be a failed import.
  job.hasFailedImport = true;
  const { config, sources } = await loadConfig(job.folder, file);
  job.hasFailedImport = false;
  for (const source of sources) note('files', source);

  /** @type {{name?: string}[]} */
  const presets = (await Promise.all((config.presets ?? []).flat())).filter(({ name }) => !SKIPPED_PRESETS.includes(name));
  // The integrations have a default preset, and the generator has none.
  if (!config.presets) presets.push((await importPart(job, '@unocss/preset-uno')).default());
  // The cascade would try each of this preset's attribute selectors as a state, and classes alone give wrong pairs.
  if (presets.some(({ name }) => name === ATTRIBUTIFY)) return { css: '', map: null, palette: {}, skipped: [ATTRIBUTIFY] };

  const generator = await createGenerator({ ...config, presets });
  const { css } = await generator.generate(new Set(classes));
  return { css, map: null, palette: {} };
}

module.exports = { unocss };
