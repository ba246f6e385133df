import { createLogger } from "vite";
import { project } from "./support.js";

/** A project whose page imports the given entries from a script. */
export function app(entries, files) {
  return project({
    "index.html": '<!doctype html><p class="note">Text</p><script type="module" src="/main.js"></script>',
    "main.js": entries.map((entry) => `import "./${entry}";`).join("\n"),
    ...files,
  });
}

/** Vite's settings for a project, and the warnings that it goes on to log. */
export function viteConfig(at, config) {
  const warnings = [];
  const record = (message) => void warnings.push(message);
  const customLogger = { ...createLogger("silent"), warn: record, warnOnce: record };
  return { warnings, config: { root: at(), configFile: false, logLevel: "warn", customLogger, ...config } };
}
