// Shows made-up findings in a browser that the tests of one file share.
import assert from "node:assert/strict";
import { after, afterEach } from "node:test";
import { launchChromium } from "../support.js";
import { open } from "./browser.js";
import { pageOf } from "./findings.js";

const browser = await launchChromium();
const opened = [];
after(() => browser.close());
afterEach(async () => {
  for (const { page, mishaps } of opened.splice(0)) {
    await page.close();
    assert.deepEqual(mishaps, []);
  }
});

export async function show(findings, { level, notes, summary, ...options } = {}) {
  opened.push(await open(browser, pageOf(findings, level, notes, summary), options));
  return opened.at(-1).page;
}

export const titles = (page) => page.getByRole("heading", { level: 3 }).allTextContents();
export const cardOf = (page, title) =>
  page.locator(".card", { has: page.getByRole("heading", { name: title, exact: true }) });
export const choose = (page, name, option) => page.getByRole("combobox", { name }).selectOption(option);
export const focused = (page) => page.evaluate(() => document.activeElement.textContent);
export const press = async (page, ...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};
export const gridText = (page) =>
  page
    .locator("#grid tbody tr")
    .evaluateAll((rows) =>
      rows.map((row) => [...row.querySelectorAll("th, .reading")].map((cell) => cell.textContent)),
    );
