// Opens report pages in Chromium and audits them.
import path from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { scratchFolder } from "../support.js";

/** Opens the markup from a file. `mishaps` collects script errors and requests for anything else. */
export async function open(browser, markup, { hash = "", ...options } = {}) {
  const address = pathToFileURL(path.join(scratchFolder({ "report.html": markup }), "report.html")).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, offline: true, ...options });
  const mishaps = [];
  page.setDefaultTimeout(15_000);
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("console", (message) => message.type() === "error" && mishaps.push(message.text()));
  page.on("request", (request) => request.url().startsWith(address) || mishaps.push(`request for ${request.url()}`));
  await page.goto(address + hash);
  return { page, mishaps };
}

/** What axe-core's default rules find, one line for each element at fault. */
export async function axeViolations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"] }));
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
  );
}
