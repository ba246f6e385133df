// The peer for pages, as a process to time: axe-core's contrast rule on each page, in one tab.
// Usage: node axe.js PAGE...
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { launchChromium } from "../../e2e/support.js";

const pages = process.argv.slice(2);
const browser = await launchChromium("--host-resolver-rules=MAP * ~NOTFOUND");
try {
  const tab = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true });
  const devtools = await tab.context().newCDPSession(tab);
  for (const page of pages) {
    // huelint runs no page scripts, so the browser is spared them too; axe-core itself needs them on.
    await devtools.send("Emulation.setScriptExecutionDisabled", { value: true });
    await tab.goto(pathToFileURL(page).href);
    await devtools.send("Emulation.setScriptExecutionDisabled", { value: false });
    await tab.evaluate(axe.source);
    const failures =
      await tab.evaluate(`axe.run({ runOnly: ['color-contrast'], resultTypes: ['violations'], iframes: false, preload: false })
      .then(({ violations }) => violations[0]?.nodes.length ?? 0)`);
    console.log(`${page}: ${failures} elements fail`);
  }
} finally {
  await browser.close();
}
