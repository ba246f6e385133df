// The peer for running pages, as a process to time: Playwright follows a site's links, and runs axe-core's contrast rule
// on each page. The two schemes run at once, in a tab each, and wait as Playwright's `networkidle` does.
// Usage: node axe-crawl.js URL PAGES
import axe from "axe-core";
import { launchChromium } from "../../e2e/support.js";

const [start, limit] = process.argv.slice(2);
const browser = await launchChromium();

/** @param {"light" | "dark"} colorScheme */
async function crawl(colorScheme) {
  const tab = await browser.newPage({ viewport: { width: 1280, height: 720 }, colorScheme });
  const urls = new Set([start]);
  for (const url of urls) {
    await tab.goto(url, { waitUntil: "networkidle" });
    await tab.evaluate(axe.source);
    const failures =
      await tab.evaluate(`axe.run({ runOnly: ['color-contrast'], resultTypes: ['violations'], preload: false })
      .then(({ violations }) => violations[0]?.nodes.length ?? 0)`);
    console.log(`${url} (${colorScheme}): ${failures} elements fail`);
    for (const link of await tab.evaluate(() => Array.from(document.links, ({ href }) => href))) {
      if (urls.size < Number(limit) && new URL(link).origin === new URL(start).origin) urls.add(link);
    }
  }
}

try {
  await Promise.all([crawl("light"), crawl("dark")]);
} finally {
  await browser.close();
}
