// Which files Tailwind scans for classes. Where that is in doubt, more files count, since a class that is wrongly
// missing would give a false error.
'use strict';
const path = require('node:path');

/**
 * @typedef {import('./job.cjs').Job} Job
 * @typedef {{folder: string, pattern: string, isNegated: boolean}} Glob `pattern` is as in `.gitignore`, from `folder`.
 */

const EXTENSIONS = ['js', 'mjs', 'cjs', 'ts', 'mts'];
/** @param {string[]} tools */
const configsOf = (tools) => tools.flatMap((tool) => EXTENSIONS.map((extension) => `${tool}.config.${extension}`));
/** A package with one of these is built in its own folder. */
const BUILD_FILES = ['index.html', 'angular.json', ...configsOf(['vite', 'next', 'astro', 'nuxt'])];

/** @param {string} base @param {string} glob @param {boolean} isNegated @returns {Glob[]} */
function splitGlob(base, glob, isNegated) {
  const parts = glob.replaceAll('\\', '/').split('/');
  const firstWild = parts.findIndex((part) => /[*?{[(]/.test(part));
  const fixed = firstWild < 0 ? parts : parts.slice(0, firstWild);
  const folder = path.resolve(base, fixed.join('/'));
  const pattern = parts.slice(fixed.length).join('/');
  const isPlain = !/[(|[]|\.\.|\{[^}]*\{|[{,][,}]/.test(pattern);
  if (isNegated) return isPlain ? [{ folder, pattern, isNegated }] : [];

  // What a package has built or published was made from its sources, which are what huelint reads.
  const built = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^@\\/][^\\/]*|^.*(?=[\\/]dist(?:[\\/]|$))/.exec(folder);
  const whole = built && !base.startsWith(built[0] + path.sep) ? [{ folder: built[0], pattern: '', isNegated }] : [];
  // Any package that is linked there may be meant.
  if (/node_modules(?:[\\/]@[^\\/]+)?$/.test(folder)) whole.push({ folder: path.parse(folder).root, pattern: '', isNegated });
  return [{ folder, pattern: isPlain ? pattern : '', isNegated }, ...whole];
}

/** Whether the build surely runs in the stylesheet's package. A library's stylesheet is built by the apps that import it. @param {Job} job @param {string} folder */
function isApplication(job, folder) {
  const manifest = path.join(folder, 'package.json');
  if (!job.request.file.startsWith(folder + path.sep) || !job.exists(manifest)) return false;
  if (/"(?:exports|main|module)"\s*:/.test(job.read(manifest))) return false;
  const postcss = [...configsOf(['postcss']), '.postcssrc.json'].map((name) => path.join(folder, name));
  if (postcss.some((file) => job.exists(file) && /\bbase\b/.test(job.read(file)))) return false;
  return BUILD_FILES.some((name) => job.exists(path.join(folder, name)));
}

/** @param {Job} job @param {any} built What Tailwind 4 has compiled. @returns {Glob[] | null} `null` if any file may be scanned. */
function sourcesOf4(job, { root, sources }) {
  // These came with 4.1.
  if (!sources || root === undefined) return null;
  const all = [...sources];
  if (root === null) {
    if (!isApplication(job, process.cwd())) return null;
    all.unshift({ base: process.cwd(), pattern: '.' });
  } else if (root !== 'none') {
    all.unshift(root);
  }
  return all.flatMap(({ base, pattern, negated = false }) => splitGlob(base, pattern, negated));
}

/** @param {Job} job @param {any} config Tailwind 3's. @param {string | undefined} file The configuration. @returns {Glob[] | null} */
function sourcesOf3(job, config, file) {
  const globs = config.content?.files ?? config.content;
  if (!file || config.purge || !Array.isArray(globs)) return null;
  // Raw text, patterns in the safelist, the command line and Nuxt's module bring classes from elsewhere.
  if ([globs, config.safelist ?? []].flat().some((each) => typeof each !== 'string')) return null;
  const manifest = path.resolve('package.json');
  if (job.exists(manifest) && /--content|@nuxtjs\/tailwindcss/.test(job.read(manifest))) return null;

  // The paths count from wherever the build is started, which may be any app that shares the configuration.
  if (job.exists(manifest) && /"exports"\s*:/.test(job.read(manifest))) return null;
  const bases = new Set([process.cwd(), path.dirname(file), job.request.root ?? process.cwd()]);
  const all = [...bases].flatMap((base) => globs.flatMap((glob) => splitGlob(base, glob.replace(/^!/, ''), glob.startsWith('!'))));
  return all.sort((a, b) => Number(a.isNegated) - Number(b.isNegated));
}

/** The answer to a request with `sourcesOnly`. @param {Glob[] | null} scanned */
const sourcesAnswer = (scanned) => ({ css: '', map: null, palette: {}, scanned });

module.exports = { sourcesAnswer, sourcesOf3, sourcesOf4 };
