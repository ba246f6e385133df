import type { DevEnvironment } from "vite";
import { distinct, toViteError, type Finding } from "./finding.js";

/** Stands for a module's id: the components are checked all at once. */
export const COMPONENTS = "\0components";

/** Shows the errors of the loaded modules in the dev server's overlay, without keeping their CSS from the page. */
export class Overlay {
  readonly #environment: DevEnvironment;
  readonly #errors = new Map<string, Finding[]>();
  #clients = 0;

  constructor(environment: DevEnvironment) {
    this.#environment = environment;
    // A page that loads from Vite's cache causes no transform, and must be told all the same.
    environment.hot.on("vite:client:connect", () => {
      this.#clients++;
      this.#show();
    });
    environment.hot.on("vite:client:disconnect", () => this.#clients--);
  }

  /** Vite's client closes the overlay at each update, so what other modules still hold is shown again. */
  update(id: string, findings: Finding[]): void {
    this.#errors.set(
      id,
      findings.filter(({ isError }) => isError),
    );
    this.#show(id);
  }

  forget(id: string): void {
    this.#errors.delete(id);
  }

  #show(justTransformed?: string): void {
    // With no page open Vite would keep the message for the next one, by when it may be out of date.
    if (this.#clients === 0) return;
    const current = [...this.#errors].filter(([id]) => id === justTransformed || this.#isCurrent(id));
    const [first, ...others] = distinct(current.flatMap(([, errors]) => errors));
    if (!first) return;
    this.#environment.hot.send({ type: "error", err: toViteError([first, ...others], this.#environment.config.root) });
  }

  /** Whether a module is unchanged since its check, and still part of a page: imported, linked or inline. */
  #isCurrent(id: string): boolean {
    if (id === COMPONENTS) return true;
    const module = this.#environment.moduleGraph.getModuleById(id);
    if (!module) return false;
    return (
      /[?&]html-proxy\b/.test(id) ||
      (module.transformResult !== null && (module.importers.size > 0 || module.type === "css"))
    );
  }
}
