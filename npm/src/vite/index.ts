import type { Plugin } from "vite";
import { applyEdits } from "../edits.js";
import { isError } from "../findings.js";
import { build } from "../index.js";
import { CONTRAST_OPTIONS, EVALUATION_OPTIONS, validateOptions } from "../options.js";
import { afterModuleScoping, beforeVueScoping } from "../scoping.js";
import type { ContrastOptions, EvaluationOptions } from "../types.js";
import { requireHost } from "../versions.js";
import { Compilations, withCssSourceMaps } from "./compilations.js";
import { DevReport } from "./dev-report.js";
import { distinct, forTerminal, toFinding, toViteError, type Finding } from "./finding.js";
import { componentPath, inspectComponents, inspectStylesheet } from "./inspect.js";
import { JSX_MODULE, markJsxTags } from "./source-marks-jsx.js";
import { markVueTags } from "./source-marks-vue.js";
import { Stylesheet } from "./stylesheet.js";

export interface Options extends EvaluationOptions, ContrastOptions {
  /** Check contrast too. Default: true. */
  check?: boolean;
  /** Let contrast errors fail `vite build`. Default: true. */
  failOnError?: boolean;
  /** Show contrast errors in the dev server's overlay. Default: true. */
  overlay?: boolean;
}

const OPTIONS = {
  ...EVALUATION_OPTIONS,
  ...CONTRAST_OPTIONS,
  check: "boolean",
  failOnError: "boolean",
  overlay: "boolean",
} as const;

const STYLE_MODULE = /\.(?:css|pcss|postcss|sss|scss|sass|less|styl|stylus)(?:$|\?)/;
/** With these queries the module is JavaScript. */
const NOT_STYLE = /[?&](?:raw|url|worker|sharedworker|commonjs-proxy)\b/;

/**
 * Evaluates huelint's colors and checks contrast. It has no `enforce`, so it runs after Vite's own CSS plugin
 * has compiled Sass and inlined the imports, and before the CSS is turned into JavaScript or minified.
 */
function huelint(options: Options = {}): Plugin {
  validateOptions("huelint/vite", options, OPTIONS);
  const { check = true, level, nonText, failOnError = true, overlay: showOverlay = true, ...evaluation } = options;
  const settings = { level, nonText, config: evaluation.config, projectTools: evaluation.projectTools };
  const compilations = new Compilations();

  let root = ".";
  let marksTags = false;
  let devReport: DevReport | undefined;
  /** By environment and module. They outlive a build, because `--watch` transforms only what changed. */
  const findingsByEnvironment = new Map<string, Map<string, Finding[]>>();

  function throwIfAny([first, ...others]: Finding[]): void {
    if (first) throw Object.assign(new Error(), toViteError([first, ...others], root));
  }

  function evaluate(path: string, code: string) {
    return build({ ...evaluation, path, code, css: true });
  }

  async function throwErrorsIn(sheet: Stylesheet): Promise<void> {
    const { diagnostics } = await evaluate(sheet.path, sheet.code);
    throwIfAny(diagnostics.filter(isError).map((error) => toFinding(error, sheet.origin(error))));
  }

  return {
    name: "huelint",

    config(config) {
      // Before Vite 7 this hook has no context.
      requireHost("Vite", this?.meta?.viteVersion, "7.3");
      return withCssSourceMaps(config, this.meta.viteVersion);
    },

    configResolved(config) {
      root = config.root;
      compilations.record(config);
      marksTags = check && config.command === "serve" && !config.isProduction;
      if (marksTags) markVueTags(config.plugins);
    },

    configureServer(server) {
      if (check) devReport = new DevReport(server, settings, showOverlay);
    },

    // Only listens, and first, as the plugin that loads a module hides it from the rest.
    load: {
      order: "pre",
      filter: { id: { exclude: /[\\/]node_modules[\\/]/ } },
      handler(id) {
        if (devReport && componentPath(id)) devReport.checkComponentsSoon();
      },
    },

    watchChange() {
      devReport?.checkComponentsSoon();
    },

    transform: {
      filter: { id: { include: [STYLE_MODULE, JSX_MODULE], exclude: NOT_STYLE } },
      async handler(code, id) {
        if (!STYLE_MODULE.test(id)) return marksTags ? markJsxTags(this, code, id) : null;
        const { name, mode, config } = this.environment;
        const sheet = new Stylesheet(id, compilations.take(name, id) ?? { source: code, code }, config.css);
        const watch = (files: string[]) =>
          files.filter((file) => file !== sheet.path).forEach((file) => this.addWatchFile(file));

        const built = await evaluate(sheet.path, code);
        watch(built.dependencies);
        if (built.diagnostics.some(isError)) {
          // A plugin before this one, such as Vue's, may have moved the text since it was compiled, or broken it.
          await throwErrorsIn(sheet);
          await throwErrorsIn(new Stylesheet(id, { source: code, code }));
        }

        if (check) {
          const { findings, dependencies } = await inspectStylesheet(sheet, settings);
          watch(dependencies);
          if (mode === "build") {
            findingsByEnvironment.set(
              name,
              (findingsByEnvironment.get(name) ?? new Map<string, Finding[]>()).set(id, findings),
            );
          } else if (name === "client") {
            devReport?.update(id, findings);
          }
        }

        if (built.edits.length === 0) return null;
        const edited = applyEdits(code, beforeVueScoping(afterModuleScoping(built.edits), id, code));
        return { code: edited.toString(), map: edited.generateMap({ hires: "boundary", source: id }).toString() };
      },
    },

    // Reported together, so that one failing stylesheet does not hide the rest.
    async buildEnd(error) {
      const { name, mode } = this.environment;
      devReport?.close();
      if (error || !check || mode !== "build") return;
      const ids = [...this.getModuleIds()].sort();
      const components = await inspectComponents([...new Set(ids.flatMap((id) => componentPath(id) ?? []))], settings);
      for (const file of components.dependencies) this.addWatchFile(file);

      const inStylesheets = ids.flatMap((id) => findingsByEnvironment.get(name)?.get(id) ?? []);
      const findings = distinct([...inStylesheets, ...components.findings]);
      const isFatal = (finding: Finding) => failOnError && finding.isError;
      for (const finding of findings) if (!isFatal(finding)) this.environment.logger.warn(forTerminal(finding, root));
      throwIfAny(findings.filter(isFatal));
    },
  };
}

export { huelint as default, huelint as "module.exports" };
