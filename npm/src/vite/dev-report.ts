import type { ViteDevServer } from "vite";
import type { CheckSettings } from "../types.js";
import { distinct, forTerminal, type Finding } from "./finding.js";
import { componentPath, inspectComponents } from "./inspect.js";
import { COMPONENTS, Overlay } from "./overlay.js";

/** How long the modules of a page that is loading may be apart, and still be checked together. */
const QUIET_MILLISECONDS = 150;

/**
 * Shows the dev server's findings, each once. Components are checked in the background and after any change: to make
 * a component depend on the files that color it would turn a stylesheet's hot update into a reload.
 */
export class DevReport {
  readonly #server: ViteDevServer;
  readonly #settings: CheckSettings;
  readonly #overlay: Overlay | undefined;
  readonly #findings = new Map<string, Finding[]>();
  /** A module that has lost its importers is off the page. One that never had any is an entry. */
  readonly #onceImported = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(server: ViteDevServer, settings: CheckSettings, showOverlay: boolean) {
    this.#server = server;
    this.#settings = settings;
    this.#overlay = showOverlay ? new Overlay(server.environments.client) : undefined;
  }

  update(id: string, findings: Finding[]): void {
    // A stylesheet repeats its findings when it is saved. The components are checked too often for that.
    const shown = [...this.#findings].filter(([other]) => other !== id || id === COMPONENTS);
    const known = new Set(shown.flatMap(([, held]) => held.map(({ key }) => key)));
    const { logger, root } = this.#server.config;
    for (const finding of distinct(findings)) if (!known.has(finding.key)) logger.warn(forTerminal(finding, root));
    this.#findings.set(id, findings);
    this.#overlay?.update(id, findings);
  }

  /** For when a component was loaded or a file has changed. */
  checkComponentsSoon(): void {
    this.#overlay?.forget(COMPONENTS);
    clearTimeout(this.#timer);
    const timer = setTimeout(() => {
      inspectComponents(this.#loadedComponents(), this.#settings).then(
        ({ findings }) => timer === this.#timer && this.update(COMPONENTS, findings),
        (error: Error) => this.#server.config.logger.error(`[huelint] ${error.message}`),
      );
    }, QUIET_MILLISECONDS).unref();
    this.#timer = timer;
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #loadedComponents(): string[] {
    const paths = new Set<string>();
    for (const { name, moduleGraph } of Object.values(this.#server.environments)) {
      for (const [id, { importers }] of moduleGraph.idToModuleMap) {
        if (importers.size > 0) this.#onceImported.add(`${name}:${id}`);
        else if (this.#onceImported.has(`${name}:${id}`)) continue;
        const path = componentPath(id);
        if (path) paths.add(path);
      }
    }
    return [...paths];
  }
}
