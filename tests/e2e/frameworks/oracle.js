// Two accounts of the same project: what Chromium paints, and what huelint says that it paints.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { BINARY, launchChromium, run } from "../support.js";
import { paintedTexts } from "./in-page.js";

/**
 * An input. It holds no expected colors. Give each text a pair of its own, as pairs are compared as sets.
 * @typedef {object} Case
 * @property {import("../support.js").Files} files
 * @property {string[]} [routes] The addresses that together show every text. By default, only `/`.
 * @property {string} [hover] The selector of an element that is also read with the pointer on it.
 */

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

export async function startBrowser() {
  let site = "";
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    // An address that names no file is a route of the application.
    const file = path.join(site, path.extname(pathname) ? pathname : "index.html");
    if (!fs.existsSync(file)) return void response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[path.extname(file)], "cache-control": "no-store" });
    response.end(fs.readFileSync(file));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const browser = await launchChromium();
  const page = await browser.newPage();
  page.setDefaultTimeout(20_000);

  /** A framework may render a page in several steps, so this waits until there is text and it stays the same. */
  async function settledTexts() {
    let before = "";
    for (let tries = 0; tries < 200; tries++) {
      const texts = await page.evaluate(paintedTexts);
      if (texts.length > 0 && JSON.stringify(texts) === before) return texts;
      before = JSON.stringify(texts);
      await page.waitForTimeout(40);
    }
    throw new Error(`the page shows no steady text: ${(await page.pageErrors()).join("\n")}`);
  }

  return {
    /** The texts of a built site. @param {string} folder @param {Case} input */
    async read(folder, { routes = ["/"], hover }) {
      site = folder;
      const texts = [];
      for (const route of routes) {
        await page.goto(`http://127.0.0.1:${port}${route}`);
        texts.push(...(await settledTexts()));
      }
      if (!hover) return texts;
      await page.hover(hover);
      texts.push(...(await settledTexts()));
      await page.mouse.move(-1, -1);
      return texts;
    },
    close: () => browser.close(),
  };
}

/**
 * @typedef {object} Diagnostic
 * @property {string} severity
 * @property {string} message
 * @property {string} [foreground]
 * @property {string} [background]
 * @property {string} [state]
 * @property {object[]} [elements]
 */

/**
 * The pairs that huelint proves for a project. Whatever else it says of the page, such as undecided text or a failure
 * that it only assumes, is listed by its message, and so matches no pair of the browser's.
 * @param {string} cwd
 */
export function lintedPairs(cwd) {
  const { status, stdout, output } = run([BINARY, "check", "--all", "--format", "json"], { cwd });
  assert.ok(status === 0 || status === 1, output);
  /** @type {Diagnostic[]} */
  const diagnostics = JSON.parse(stdout).diagnostics;
  return distinct(diagnostics.filter(concernsPage).map(describe));
}

/**
 * A rule that no element uses is judged on markup that huelint makes up. Only an error there is a claim about the page.
 * @param {Diagnostic} found
 */
function concernsPage({ severity, foreground, elements }) {
  return elements !== undefined || foreground === undefined || severity === "error";
}

/** @param {Diagnostic} found */
function describe({ severity, message, foreground, background, state }) {
  const isAssumed = severity === "warning" && !state;
  if (!foreground || severity === "undecided" || isAssumed) return `${severity}: ${message}`;
  return `${foreground} on ${background}`;
}

/** @param {string[]} pairs */
export function distinct(pairs) {
  return [...new Set(pairs)].sort();
}
