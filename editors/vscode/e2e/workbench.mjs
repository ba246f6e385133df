// What a user does and sees in a VS Code window.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";

/** Reads until the value is the expected one: the editor offers no event to wait for. */
export async function eventually(read, expected) {
  for (let tries = 0; tries < 150 && !isDeepStrictEqual(await read(), expected); tries++) await sleep(200);
  assert.deepEqual(await read(), expected);
}

export class Workbench {
  static async open(browser, url, folder) {
    const context = await browser.newContext({ viewport: { width: 1000, height: 1000 }, serviceWorkers: "block" });
    await context.route(({ hostname }) => hostname !== "127.0.0.1", (route) => route.abort());
    const page = await context.newPage();
    page.setDefaultTimeout(45_000);
    await page.goto(`${url}?folder=${encodeURIComponent(folder)}`);
    await page.locator(".explorer-item").first().waitFor();
    return new Workbench(page);
  }

  constructor(page) {
    this.page = page;
    this.editor = page.locator(".editor-instance .monaco-editor");
  }

  close() {
    return this.page.context().close();
  }

  async openFile(name) {
    await this.page.locator(".explorer-item").getByText(name, { exact: true }).dblclick();
    await this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${name}"] .view-line`).first().waitFor();
  }

  async run(command) {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${command}`);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: command }).first().click();
  }

  async goTo(line, column) {
    await this.page.keyboard.press("Control+G");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.page.locator(".quick-input-list", { hasText: `line ${line}` }).waitFor();
    await this.page.keyboard.press("Enter");
  }

  /** The visible text, inlay hints included. The editor draws spaces as no-break spaces. */
  async shows(text) {
    return (await this.editor.locator(".view-lines").innerText()).replaceAll("\u00a0", " ").includes(text);
  }

  errorCount() {
    return this.editor.locator(".squiggly-error").count();
  }

  /** The colors of the swatches, from top to bottom and left to right. */
  swatches() {
    return this.editor.locator(".colorpicker-color-decoration").evaluateAll((swatches) =>
      swatches
        .map((swatch) => ({ swatch, box: swatch.getBoundingClientRect() }))
        .sort((a, b) => a.box.top - b.box.top || a.box.left - b.box.left)
        .map(({ swatch }) => globalThis.getComputedStyle(swatch).backgroundColor),
    );
  }

  notification(text) {
    return this.page.locator(".notification-toast", { hasText: text });
  }
}
