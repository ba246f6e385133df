// Fetches the stylesheets that a page has loaded from other origins, and may not read itself.
import { readFile } from "node:fs/promises";
import type { Capture, CapturedSheet } from "./capture.js";

/** Playwright's requests, which carry the cookies and headers of the page's context. */
export interface Requester {
  get(url: string, options: { timeout: number }): Promise<{ ok(): boolean; text(): Promise<string> }>;
}

const TIMEOUT_MS = 5000;
const MOST_SHEETS = 200;
const COMMENT = /\/\*[^]*?\*\//g;
const IMPORT = /@import\s*(?:url\(\s*)?(?:"([^"]*)"|'([^']*)'|([^\s"');]+))/gi;

/** A sheet that cannot be had keeps its null, and the check warns of it. */
export async function fillForeignSheets(capture: Capture, requester: Requester): Promise<void> {
  async function fill(sheet: CapturedSheet): Promise<void> {
    if (sheet.text !== null || !sheet.url) return;
    // As in a browser, only a file may load a file.
    if (sheet.url.startsWith("file:") && !capture.url.startsWith("file:")) return;
    sheet.text = await read(sheet.url, requester).catch(() => null);
    const imported = importsOf(sheet.text ?? "", sheet.url)
      .filter((url) => !capture.sheets.some((known) => known.url === url))
      .slice(0, Math.max(0, MOST_SHEETS - capture.sheets.length))
      .map((url) => ({ url, text: null }));
    capture.sheets.push(...imported);
    await Promise.all(imported.map(fill));
  }
  await Promise.all([
    ...capture.sheets.map(fill),
    ...capture.frames.map((frame) => fillForeignSheets(frame, requester)),
  ]);
}

async function read(url: string, requester: Requester): Promise<string | null> {
  if (url.startsWith("file:")) return readFile(new URL(url), "utf8");
  const response = await requester.get(url, { timeout: TIMEOUT_MS });
  return response.ok() ? response.text() : null;
}

function importsOf(text: string, base: string): string[] {
  // Imports count only before the first block.
  const [prelude = ""] = text.replace(COMMENT, "").split("{", 1);
  const references = Array.from(prelude.matchAll(IMPORT), (match) => match[1] ?? match[2] ?? match[3] ?? "");
  const urls = references
    .filter((reference) => URL.canParse(reference, base))
    .map((reference) => new URL(reference, base).href);
  return [...new Set(urls)].filter(
    (url) => /^https?:/.test(url) || (url.startsWith("file:") && base.startsWith("file:")),
  );
}
