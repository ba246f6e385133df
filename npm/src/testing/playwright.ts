// Captures a page that Playwright drives. Only the parts of its API that are used are typed, as it is no dependency.
import type { Capture, Clip, PageScript, PixelStep, PixelTarget } from "./capture.js";
import { fillForeignSheets, type Requester } from "./foreign-sheets.js";
import { undecided, type JudgeOptions } from "./judge.js";
import { PAGE_SCRIPT } from "./page-script.js";

interface Handle<Value> {
  evaluate<Result, Argument>(
    run: (value: Value, argument: Argument) => Result,
    argument: Argument,
  ): Promise<Awaited<Result>>;
  dispose(): Promise<void>;
}

interface ElementHandle extends Handle<unknown> {
  ownerFrame(): Promise<Frame | null>;
}

interface Frame {
  evaluateHandle(expression: string): Promise<Handle<PageScript>>;
  parentFrame(): Frame | null;
  frameElement(): Promise<ElementHandle>;
}

export interface Page {
  request: Requester;
  mainFrame(): Frame;
  screenshot(options: { clip: Clip; scale: "css"; caret: "initial" }): Promise<Buffer>;
}

export interface Locator {
  page(): Page;
  elementHandle(options: { timeout: number }): Promise<ElementHandle | null>;
}

/** A test has usually waited for its page already. */
const QUIET_MS = 100;

export function isPlaywrightTarget(value: unknown): value is Page | Locator {
  const target = value as Partial<Page & Locator> | null | undefined;
  return typeof target?.mainFrame === "function" || typeof target?.elementHandle === "function";
}

export async function capturePlaywright(
  target: Page | Locator,
  options: JudgeOptions,
  timeout: number,
): Promise<Capture> {
  const page = "mainFrame" in target ? target : target.page();
  const element = "mainFrame" in target ? null : await target.elementHandle({ timeout });
  const frame = (await element?.ownerFrame()) ?? page.mainFrame();
  const script = await frame.evaluateHandle(`(() => {${PAGE_SCRIPT}})()`);
  try {
    await settle(script, timeout);
    // Asked for again, as the page may have replaced the element while it settled.
    const root = "mainFrame" in target ? null : await target.elementHandle({ timeout });
    // As one string, which Playwright passes much faster than many objects.
    const json = await script.evaluate(async (script, root) => JSON.stringify(await script.capture(root)), root);
    await root?.dispose();
    const capture = JSON.parse(json) as Capture;
    await fillForeignSheets(capture, page.request);
    await addPixels(capture, await undecided(capture, options), { page, frame, script });
    return capture;
  } finally {
    // These fail if the page has closed, which must not hide the first error.
    await Promise.allSettled([script.evaluate((script) => script.preparePixels([]), null)]);
    await Promise.allSettled([script.dispose(), element?.dispose()]);
  }
}

async function settle(script: Handle<PageScript>, timeout: number): Promise<void> {
  // In Playwright, a timeout of 0 means none.
  const limits = { quietMs: QUIET_MS, timeoutMs: timeout === 0 ? Infinity : Math.max(timeout, 2 * QUIET_MS) };
  const { settled, cause } = await script.evaluate((script, limits) => script.settle(limits), limits);
  if (settled) return;
  const what = cause === "animations" ? "an animation was still running" : "its elements were still changing";
  throw new Error(`toHaveContrast(): the page did not settle in ${timeout} ms: ${what}`);
}

async function addPixels(
  capture: Capture,
  targets: PixelTarget[],
  { page, frame, script }: { page: Page; frame: Frame; script: Handle<PageScript> },
): Promise<void> {
  const origin = targets.length > 0 && (await originOf(frame));
  if (!origin) return;
  let step: PixelStep = await script.evaluate((script, targets) => script.preparePixels(targets), targets);
  while (step.clip) {
    // Playwright's clip counts from the viewport.
    const clip = { ...step.clip, x: origin.x + step.clip.x - step.scroll.x, y: origin.y + step.clip.y - step.scroll.y };
    const png = await page.screenshot({ clip, scale: "css", caret: "initial" });
    step = await script.evaluate((script, base64) => script.readPixels(base64), png.toString("base64"));
  }
  for (const { frame: path, node, pairs } of step.pixels) {
    const owner = path.reduce<Capture | undefined>((outer, index) => outer?.frames[index], capture);
    if (owner) (owner.pixels ??= []).push({ node, pairs });
  }
}

/** Where a frame's viewport is in the page's. Nothing, if screenshots cannot show all of it at its own size. */
async function originOf(frame: Frame): Promise<{ x: number; y: number } | undefined> {
  const parent = frame.parentFrame();
  if (!parent) return { x: 0, y: 0 };
  if (parent.parentFrame()) return undefined;
  const element = await frame.frameElement();
  try {
    return await element.evaluate((value) => {
      const iframe = value as FrameElement;
      const view = iframe.ownerDocument.defaultView;
      const { x, y, width, height } = iframe.getBoundingClientRect();
      const isWhole = x >= 0 && y >= 0 && x + width <= view.innerWidth && y + height <= view.innerHeight;
      if (!isWhole || Math.abs(width - iframe.offsetWidth) >= 1) return undefined;
      const { paddingLeft, paddingTop } = view.getComputedStyle(iframe);
      return {
        x: Math.round(x + iframe.clientLeft + parseFloat(paddingLeft)),
        y: Math.round(y + iframe.clientTop + parseFloat(paddingTop)),
      };
    }, null);
  } finally {
    await element.dispose();
  }
}

interface FrameElement {
  offsetWidth: number;
  clientLeft: number;
  clientTop: number;
  getBoundingClientRect(): Clip;
  ownerDocument: {
    defaultView: {
      innerWidth: number;
      innerHeight: number;
      getComputedStyle(element: unknown): { paddingLeft: string; paddingTop: string };
    };
  };
}
