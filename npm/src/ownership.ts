import { check } from "./index.js";
import type { ConfigOptions, Diagnostic, Place } from "./types.js";

/** Bundlers inline packages' stylesheets, whose colors the user cannot mend. */
export function isInstalledPackage(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

/**
 * Tells whose a finding is in text that another tool has joined from several files, where huelint sees only one.
 * As on the command line, it is the user's if a part of it is neither in a package nor excluded.
 */
export class Ownership {
  readonly #settings: ConfigOptions;
  readonly #owned = new Map<string, boolean>();

  constructor(settings: ConfigOptions) {
    this.#settings = settings;
  }

  /** The first place of a finding that `trace` leads to a file of the user's. */
  async placeOf<Traced extends { file: string }>(
    diagnostic: Diagnostic,
    trace: (place: Place) => Traced,
  ): Promise<Traced | undefined> {
    for (const place of [diagnostic, ...(diagnostic.related ?? [])]) {
      const traced = trace(place);
      if (await this.#isUsers(traced.file)) return traced;
    }
    return undefined;
  }

  async #isUsers(path: string): Promise<boolean> {
    if (isInstalledPackage(path)) return false;
    if (!this.#owned.has(path)) {
      // An excluded file is not counted.
      const { summary } = await check({ ...this.#settings, path, code: "", css: true });
      this.#owned.set(path, summary.files > 0);
    }
    return this.#owned.get(path)!;
  }
}
