import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { describeElsewhere } from "../findings.js";
import { firstSightings, load, LOAD_OPTIONS, type LoadOptions } from "../loading.js";
import { validateOptions } from "../options.js";
import type { Diagnostic } from "../types.js";

export interface ResolverOptions extends LoadOptions {
  /** Gives a file's text. Default: reads it from disk. */
  read?: (file: string) => string | Promise<string>;
  /** Gets each finding that does not fail the build, once. Default: prints it. */
  onWarning?: (finding: Diagnostic) => void;
}

/** A `resolver` for `bundleAsync()`. It evaluates and checks each file as written, before Lightning CSS parses it. */
export function resolver(options: ResolverOptions = {}): { read: (file: string) => Promise<string> } {
  validateOptions("huelint/lightningcss resolver()", options, {
    ...LOAD_OPTIONS,
    read: "function",
    onWarning: "function",
  });
  const { read = (file) => readFile(file, "utf8"), onWarning = print, ...loadOptions } = options;
  const isNew = firstSightings();

  return {
    async read(file) {
      const { code, errors, warnings } = await load(resolve(file), await read(file), loadOptions);
      for (const warning of warnings.filter(isNew)) onWarning(warning);
      if (errors.length > 0) throw new Error(errors.map(asLine).join("\n"));
      return code;
    },
  };
}

function asLine(finding: Diagnostic): string {
  return `[huelint] ${describeElsewhere(finding)} (${finding.rule})`;
}

function print(finding: Diagnostic): void {
  console.warn(asLine(finding));
}
