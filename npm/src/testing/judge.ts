import { resolve } from "node:path";
import timers from "node:timers";
import { Server } from "../server.js";
import type { CheckResult, ContrastOptions } from "../types.js";
import type { Capture, PixelTarget } from "./capture.js";

export interface JudgeOptions extends ContrastOptions {
  /** A settings file to use in place of the nearest `huelint.toml`. */
  config?: string;
}

// Taken before a test can install fake ones.
const { setTimeout, clearTimeout } = timers;

/** Jest loads this module anew for each test file, so processes that waited for Node's exit would pile up. */
const IDLE_MS = 3000;

let server: Server | undefined;
let idleTimer: NodeJS.Timeout | undefined;

async function request(method: string, capture: Capture, { config, ...options }: JudgeOptions, more = {}) {
  clearTimeout(idleTimer);
  if (!server?.open) server = new Server();
  const asked = server;
  try {
    const settings = { ...options, config: config && resolve(config), cwd: process.cwd() };
    return await asked.request(method, { ...settings, ...more, captures: [capture] });
  } finally {
    clearTimeout(idleTimer);
    idleTimer = setTimeout(() => void asked.close(), IDLE_MS).unref();
  }
}

/** The text whose colors only its pixels can tell. */
export async function undecided(capture: Capture, options: JudgeOptions): Promise<PixelTarget[]> {
  const { targets } = (await request("undecided", capture, options)) as { targets: PixelTarget[] };
  return targets;
}

export async function judge(capture: Capture, options: JudgeOptions, updateBaseline: boolean): Promise<CheckResult> {
  return (await request("check", capture, options, {
    paths: [],
    ...(updateBaseline && { updateBaseline }),
  })) as CheckResult;
}
