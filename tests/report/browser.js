// Opens report pages in Chromium and audits them.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { folderOf } from './huelint.js';

export function launch() {
  const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error('chromium is not on PATH');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--force-color-profile=srgb'] });
}

/** Opens the markup from a file. `mishaps` collects script errors and requests for anything else. */
export async function open(browser, markup, { hash = '', ...options } = {}) {
  const address = pathToFileURL(path.join(folderOf({ 'report.html': markup }), 'report.html')).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, offline: true, ...options });
  const mishaps = [];
  page.setDefaultTimeout(15_000);
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('console', (message) => message.type() === 'error' && mishaps.push(message.text()));
  page.on('request', (request) => request.url().startsWith(address) || mishaps.push(`request for ${request.url()}`));
  await page.goto(address + hash);
  return { page, mishaps };
}

/** What axe-core's default rules find, one line for each element at fault. */
export async function axeViolations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ['violations'] }));
  return violations.flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`));
}
