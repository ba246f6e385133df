import { resolve } from "node:path";
import { CONFIG_OPTIONS, CONTRAST_OPTIONS, EVALUATION_OPTIONS, validateOptions, type OptionKinds } from "./options.js";
import { Server } from "./server.js";
import type { BuildOptions, BuildResult, CheckOptions, CheckResult, ColorOptions, ColorResult } from "./types.js";

export type * from "./types.js";
export { binaryPath } from "./binary.js";

const INPUT_OPTIONS: OptionKinds = { path: "string", code: "string", css: "boolean" };

const BUILD_OPTIONS: OptionKinds = {
  ...INPUT_OPTIONS,
  ...EVALUATION_OPTIONS,
  minify: "boolean",
  targets: "string",
  bundle: "boolean",
  sourceMap: "boolean",
};

const CHECK_OPTIONS: OptionKinds = {
  ...INPUT_OPTIONS,
  ...CONFIG_OPTIONS,
  ...CONTRAST_OPTIONS,
  paths: "array of strings",
  together: "boolean",
  all: "boolean",
  fix: "boolean",
  unsafeFixes: "boolean",
};

/** Every call and plugin shares one process, and so its cache of the project. */
let server: Server | undefined;

function request<Result>(method: string, params: object & { path?: string; paths?: string[]; config?: string }) {
  if (!server?.open) server = new Server();
  // The server keeps the working directory that it started in; ours may have changed.
  return server.request(method, {
    ...params,
    path: params.path && resolve(params.path),
    paths: params.paths?.map((path) => resolve(path)),
    config: params.config && resolve(params.config),
  }) as Promise<Result>;
}

/** Evaluates the colors of one file. Errors in the input are `diagnostics`; bad usage, settings and I/O reject. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  validateOptions("huelint build()", options, BUILD_OPTIONS);
  if (!options.path) throw new TypeError("huelint build(): option 'path' is required");
  return request("build", options);
}

/** Reports the contrast failures and broken colors in files and folders (`paths`), or in one text (`path`, `code`). */
export async function check(options: CheckOptions): Promise<CheckResult> {
  validateOptions("huelint check()", options, CHECK_OPTIONS);
  const { path, paths } = options as { path?: string; paths?: string[] };
  if (!path === !paths) throw new TypeError("huelint check(): give either 'path' or 'paths'");
  return request("check", options);
}

/** Evaluates one expression. If it is no color, the result has an `error`. */
export async function color(expression: string, options: ColorOptions = {}): Promise<ColorResult> {
  if (typeof expression !== "string") throw new TypeError("huelint color(): the expression must be a string");
  validateOptions("huelint color()", options, { ...EVALUATION_OPTIONS, on: "string" });
  const params = { ...options, expression };
  return request("color", params);
}

/** How many times the shared process has read a file. */
export async function stats(): Promise<{ filesRead: number }> {
  return request("stats", {});
}

/** Ends the shared process and frees its cache; the next call starts another. Node exits without this too. */
export async function close(): Promise<void> {
  await server?.close();
}
