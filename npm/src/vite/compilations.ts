import type { EncodedSourceMap } from "@jridgewell/trace-mapping";
import type { ResolvedConfig, UserConfig } from "vite";
import { isAtLeast } from "../versions.js";

/** What Vite's CSS plugin made of one module. */
export interface Compilation {
  source: string;
  code: string;
  map?: Partial<EncodedSourceMap> | null;
}

/**
 * Records the results of Vite's CSS plugin, to trace findings back to their files. `getCombinedSourcemap()` will not
 * do: in a build it gives the lines of an imported file the name of the importer, or drops them.
 */
export class Compilations {
  readonly #results = new Map<string, Compilation>();

  record({ plugins }: ResolvedConfig): void {
    const transform = plugins.find(({ name }) => name === "vite:css")?.transform;
    if (typeof transform !== "object") return;

    const results = this.#results;
    const { handler } = transform;
    transform.handler = async function (source, id, ...rest) {
      const result = await handler.call(this, source, id, ...rest);
      const { code, map } = (result ?? {}) as Partial<Compilation>;
      if (typeof code === "string") results.set(`${this.environment.name}:${id}`, { source, code, map });
      return result;
    };
  }

  take(environment: string, id: string): Compilation | undefined {
    const result = this.#results.get(`${environment}:${id}`);
    this.#results.delete(`${environment}:${id}`);
    return result;
  }
}

/** Settings that make the CSS plugin write source maps, unless the user has chosen. */
export function withCssSourceMaps({ css, dev }: UserConfig, viteVersion: string): UserConfig | undefined {
  if (css?.devSourcemap !== undefined || dev?.sourcemap !== undefined) return undefined;
  return isAtLeast(viteVersion, "8.4")
    ? { dev: { sourcemap: { js: true, css: true } } }
    : { css: { devSourcemap: true } };
}
