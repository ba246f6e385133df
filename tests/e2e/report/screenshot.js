// Redraws docs/images/report.png from the sample project.
import path from "node:path";
import { REPOSITORY, launchChromium } from "../support.js";
import { open } from "./browser.js";
import { PROJECT, check } from "./huelint.js";

const report = check(PROJECT, "--format", "html", "tokens.css", "components.css").stdout;
const browser = await launchChromium();
try {
  const { page } = await open(browser, report, { viewport: { width: 1200, height: 1400 }, deviceScaleFactor: 1.5 });
  const last = await page.locator(".card").nth(2).boundingBox();
  const clip = { x: 0, y: 0, width: 1200, height: last.y + last.height + 11 };
  await page.screenshot({ path: path.join(REPOSITORY, "docs/images/report.png"), clip });
} finally {
  await browser.close();
}
