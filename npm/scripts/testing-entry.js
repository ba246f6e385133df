// The parts of `huelint/testing` that TypeScript's compiler does not write.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const SCRIPT_FOLDER = join(import.meta.dirname, "../../src/browser/script");
const SCRIPT_FILES = ["settle.js", "sheets.js", "capture.js", "viewport.js", "pixels.js"];

/** Jest's own `require` cannot load an ES module, as Node's can. */
export const TESTING_EXPORT = {
  types: "./dist/testing/index.d.ts",
  require: "./dist/testing/index.cjs",
  default: "./dist/testing/index.js",
};

/** The script that the binary runs in a page too, as the body of a function. */
export function pageScript() {
  const files = SCRIPT_FILES.map((name) => readFileSync(join(SCRIPT_FOLDER, name), "utf8"));
  return [...files, "return { settle, capture, links, preparePixels, readPixels };"].join("\n");
}

/** @param {string} folder The compiled `testing` folder. */
export async function completeTesting(folder) {
  writeFileSync(join(folder, "page-script.js"), `export const PAGE_SCRIPT = ${JSON.stringify(pageScript())};\n`);
  const { build } = await import("vite");
  await build({
    configFile: false,
    logLevel: "warn",
    root: join(folder, ".."),
    build: {
      ssr: join(folder, "index.js"),
      outDir: folder,
      emptyOutDir: false,
      rolldownOptions: { output: { format: "cjs", entryFileNames: "index.cjs" } },
    },
  });
}
