// Loads a page in Chromium with its own stylesheets and with built ones, and compares what the browser computes.
import fs from "node:fs";
import path from "node:path";
import { isEquivalent } from "./equivalence.js";
import { inOneNotation, takeSnapshot } from "./in-page.js";

/**
 * @typedef {import('./builds.js').Build} Build
 * @typedef {import('./in-page.js').Snapshot} Snapshot
 * @typedef {import('playwright-core').Page} Tab
 * @typedef {{colorScheme: 'light' | 'dark', width: number}} Screen
 */

/** Both are answered from the site's folder, the second for remote imports. No request leaves the browser. */
const HOSTS = ["site.test", "cdn.test"];

/** The dark screen is narrow as well, which tries the breakpoints at no further cost. @type {Screen[]} */
const SCREENS = [
  { colorScheme: "light", width: 1280 },
  { colorScheme: "dark", width: 600 },
];

/**
 * @param {Tab} tab
 * @param {string} root
 * @param {string} page
 * @param {Build} build
 */
async function load(tab, root, page, build) {
  /** @type {{served: number, failures: string[]}} */
  const sheets = { served: 0, failures: [] };
  await tab.unrouteAll();
  await tab.route(
    () => true,
    (route) => {
      const { host, pathname } = new URL(route.request().url());
      const file = path.join(root, decodeURIComponent(pathname));
      const type = route.request().resourceType();
      // Images and fonts would arrive at different moments, and move the layout.
      if (!HOSTS.includes(host) || !["document", "stylesheet"].includes(type) || !fs.existsSync(file))
        return route.abort();
      if (type === "document" || host !== HOSTS[0]) return route.fulfill({ path: file });
      try {
        sheets.served++;
        return route.fulfill({ body: build(file), contentType: "text/css" });
      } catch (error) {
        sheets.failures.push(/** @type {Error} */ (error).message);
        return route.abort();
      }
    },
  );
  await tab.goto(`https://${HOSTS[0]}/${page}`);
  return sheets;
}

/** One for each screen, as JSON text. @param {Tab} tab */
async function snapshots(tab) {
  const taken = [];
  for (const { colorScheme, width } of SCREENS) {
    await tab.emulateMedia({ colorScheme });
    await tab.setViewportSize({ width, height: 720 });
    taken.push(await tab.evaluate(takeSnapshot));
  }
  return taken;
}

/** One line for each distinct change. @param {Tab} tab @param {Snapshot} before @param {Snapshot} after */
async function differences(tab, before, after) {
  const names = new Set(before.boxes.map(({ name }) => name));
  const lines = after.boxes.filter(({ name }) => !names.has(name)).map(({ name }) => `${name} is new`);
  const styles = new Map(after.boxes.map(({ name, style }) => [name, style]));

  /** @type {Map<string, {name: string, property: string, values: string[]}>} */
  const changes = new Map();
  for (const { name, style } of before.boxes) {
    const other = styles.get(name);
    if (!other) {
      lines.push(`${name} is gone`);
      continue;
    }
    for (const [at, property] of before.properties.entries()) {
      const values = [before.values[style[at]], after.values[other[at]]];
      if (values[0] === values[1]) continue;
      const key = [property, ...values].join("\n");
      if (!changes.has(key)) changes.set(key, { name, property, values });
    }
  }

  const plain = await tab.evaluate(
    inOneNotation,
    [...changes.values()].flatMap(({ values }) => values),
  );
  const real = [...changes.values()].filter((_, at) => !isEquivalent(plain[2 * at], plain[2 * at + 1]));
  /** One cause, such as a new `color`, shows in many properties. @type {Map<string, string[]>} */
  const properties = new Map();
  for (const { name, property, values } of real) {
    const change = `${name}: ${values.join(" became ")}`;
    properties.set(change, [...(properties.get(change) ?? []), property]);
  }
  const shortestFirst = (/** @type {string[]} */ all) => all.sort((a, b) => a.length - b.length).join(", ");
  return [...lines, ...[...properties].map(([change, all]) => `${change} in ${shortestFirst(all)}`)];
}

/**
 * How each build changes a page, by the build's name.
 * @param {import('playwright-core').Browser} browser
 * @param {string} root The site's folder.
 * @param {string} page A path within it.
 * @param {Record<string, Build>} builds
 */
export async function compare(browser, root, page, builds) {
  const tab = await browser.newPage({ javaScriptEnabled: false, offline: true });
  try {
    const { served } = await load(tab, root, page, (file) => fs.readFileSync(file));
    if (served === 0) throw new Error(`${page} loads no stylesheet of its site`);
    const before = await snapshots(tab);
    /** @type {Record<string, string[]>} */
    const found = {};
    for (const [name, build] of Object.entries(builds)) {
      found[name] = (await load(tab, root, page, build)).failures;
      if (found[name].length > 0) continue;
      for (const [at, after] of (await snapshots(tab)).entries()) {
        const lines = after === before[at] ? [] : await differences(tab, JSON.parse(before[at]), JSON.parse(after));
        found[name] = found[name].concat(lines.map((line) => `${SCREENS[at].colorScheme}: ${line}`));
      }
    }
    return found;
  } finally {
    await tab.close();
  }
}
