import { inspect } from "node:util";
import { isError } from "../findings.js";
import { CONTRAST_OPTIONS, validateOptions } from "../options.js";
import { keepAuthoredRules } from "./authored-rules.js";
import type { Capture } from "./capture.js";
import { captureDom, isDomNode } from "./dom.js";
import { judge, type JudgeOptions } from "./judge.js";
import { failureMessage, negatedMessage } from "./message.js";
import { capturePlaywright, isPlaywrightTarget } from "./playwright.js";

export interface ContrastMatcherOptions extends JudgeOptions {
  /** With Playwright: how many milliseconds to wait for the page to settle. Default: the timeout of `expect`. */
  timeout?: number;
}

export interface ContrastMatchers {
  /** Asserts that huelint finds no error in the page, or in the text inside the element. It must be awaited. */
  toHaveContrast(options?: ContrastMatcherOptions): Promise<void>;
}

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
   -- The runners declare these, and the type parameters must be theirs. */
declare global {
  // Vitest's assertions extend Jest's.
  namespace jest {
    interface Matchers<R, T = {}> extends ContrastMatchers {}
  }
  namespace PlaywrightTest {
    interface Matchers<R, T = unknown> extends ContrastMatchers {}
  }
}

// @ts-expect-error The package behind `@jest/globals` is there only in projects that use Jest.
declare module "expect" {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends ContrastMatchers {}
}
/* eslint-enable */

const OPTIONS = { ...CONTRAST_OPTIONS, config: "string" } as const;
const DEFAULT_TIMEOUT_MS = 5000;

keepAuthoredRules();

/** For `expect.extend`. It takes a Playwright page or locator, or a document or an element of jsdom. */
export async function toHaveContrast(
  this: { isNot?: boolean; timeout?: number } | void,
  received: unknown,
  options: ContrastMatcherOptions = {},
): Promise<{ pass: boolean; message: () => string }> {
  const { timeout = this?.timeout ?? DEFAULT_TIMEOUT_MS, ...settings } = options;
  validateOptions("toHaveContrast()", typeof options === "object" ? settings : options, OPTIONS);
  if (typeof timeout !== "number" || !(timeout >= 0)) {
    throw new TypeError(
      `toHaveContrast(): option 'timeout' must be a number of milliseconds, found ${inspect(timeout)}`,
    );
  }

  // What a negated assertion finds is planted, and does not belong in the baseline.
  const updateBaseline = process.env.HUELINT_UPDATE_BASELINE === "1" && !this?.isNot;
  const result = await judge(await capture(received, settings, timeout), settings, updateBaseline);
  const pass = !result.diagnostics.some(isError);
  return { pass, message: () => (pass ? negatedMessage(result) : failureMessage(result)) };
}

/**
 * A command for Vitest's browser mode with the Playwright provider. Tests run in the page there, and only a command can
 * reach the binary and take screenshots.
 */
export async function contrastCommand(
  context: object,
  selector: string,
  options?: ContrastMatcherOptions,
  isNot?: boolean,
): Promise<{ pass: boolean; message: string }> {
  const { iframe } = context as { iframe?: { locator(selector: string): unknown } };
  if (!iframe) throw new Error("contrastCommand needs the Playwright provider of Vitest's browser mode");
  const { pass, message } = await toHaveContrast.call({ isNot }, iframe.locator(selector), options);
  return { pass, message: message() };
}

function capture(received: unknown, settings: JudgeOptions, timeout: number): Promise<Capture> {
  if (isDomNode(received)) return captureDom(received);
  if (isPlaywrightTarget(received)) return capturePlaywright(received, settings, timeout);
  const found = inspect(received, { depth: 0, maxStringLength: 60, breakLength: Infinity }).slice(0, 200);
  throw new TypeError(
    `toHaveContrast(): expected a Playwright page or locator, a document or an element, found ${found}`,
  );
}
