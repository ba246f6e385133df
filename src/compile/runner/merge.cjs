// tailwind-merge, which tells from a class's name alone which other classes it replaces.
'use strict';
const { Missing } = require('./job.cjs');

/** The group of each class, or `null` for one that the merge leaves alone. @param {import('./job.cjs').Job} job */
function classGroups(job) {
  const found = job.findPackage('tailwind-merge', job.folder);
  if (!found) throw new Missing('tailwind-merge');
  const { createTailwindMerge, getDefaultConfig } = job.loadPackage(found);
  const config = getDefaultConfig();

  // No export gives a class's group, but the merge looks that group up in this table.
  /** @type {string[]} */
  const lookedUp = [];
  const conflictingClassGroups = new Proxy(config.conflictingClassGroups, {
    get(table, group) {
      lookedUp.push(String(group));
      return table[group];
    },
  });
  const merge = createTailwindMerge(() => ({ ...config, cacheSize: 0, conflictingClassGroups }));
  /** @param {string} name */
  function groupOf(name) {
    lookedUp.length = 0;
    merge(name);
    return lookedUp.at(-1) ?? null;
  }

  // A version that works otherwise shows no groups, and huelint then goes by the classes' CSS.
  const classes = groupOf('text-white') === groupOf('bg-white') ? [] : (job.request.classes ?? []);
  const groups = Object.fromEntries(classes.map((name) => [name, groupOf(name)]));
  return { data: { groups, conflicts: config.conflictingClassGroups } };
}

module.exports = { classGroups };
