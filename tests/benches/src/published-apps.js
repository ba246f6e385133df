// Real applications whose npm packages hold their source, laid out as projects.
import fs from "node:fs";
import path from "node:path";
import { writeInput } from "./inputs.js";
import { VERSIONS, installInto, packageFile } from "./packages.js";

/**
 * @typedef {object} Application
 * @property {string} spec Its package and version.
 * @property {string[]} sources What is taken from the package, besides `package.json`.
 * @property {string[]} [dependencies] Only those that its styles need, as huelint reads no other.
 * @property {import('./inputs.js').Files} [files] Stand-ins for what the package leaves out or its build generates.
 */

/** A page that mounts the application, for a package that is published as a library. @type {(imports: string, element: string) => import('./inputs.js').Files} */
const entryPoint = (imports, element) => ({
  "index.html":
    '<!doctype html>\n<html lang="en">\n<div id="app"></div>\n<script type="module" src="/entry.tsx"></script>\n',
  "entry.tsx": `import { createRoot } from "react-dom/client";
${imports}
createRoot(document.querySelector("#app")).render(${element});
`,
});

/** @type {Application} */
export const UPTIME_KUMA = {
  spec: "uptime-kuma@2.0.0-dev.0",
  sources: ["index.html", "config", "src"],
  dependencies: [
    "bootstrap@5.1.3",
    "@vuepic/vue-datepicker@3.4.8",
    "vue-multiselect@3.0.0",
    "vue-toastification@2.0.0-rc.5",
  ],
};

/** @type {Application} */
export const TLDRAW = {
  spec: "tldraw@5.6.2",
  sources: ["src", "tldraw.css"],
  files: entryPoint('import { Tldraw } from "./src";\nimport "./tldraw.css";', "<Tldraw />"),
};

/** @type {Application} */
export const VENDURE = {
  spec: "@vendure/dashboard@3.7.3",
  sources: ["index.html", "src"],
  dependencies: [
    `tailwindcss@${VERSIONS.tailwindcss}`,
    `@tailwindcss/node@${VERSIONS.tailwindcss}`,
    "@vendure-io/design-tokens@2.0.0",
    "tailwind-merge@3.7.3",
    "tw-animate-css@1.4.0",
  ],
  files: {
    "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@/vdb/*": ["./src/lib/*"] } } }),
    // The published stylesheets import virtual modules that only Vendure's Vite plugin provides.
    "src/app/extension-tailwind.css": "",
    "src/app/styles.css": `@import "@vendure-io/design-tokens/css/theme";
@custom-variant dark (&:is(.dark *));
@layer base {
  body { @apply text-foreground bg-background; }
}
`,
  },
};

/** @type {Application} */
export const MATRIX = {
  spec: "matrix-react-sdk@3.114.0",
  sources: ["src", "res/css", "res/themes/light"],
  dependencies: ["@vector-im/compound-design-tokens@1.8.0", "github-markdown-css@5.8.1", "highlight.js@11.11.1"],
  files: entryPoint(
    'import MatrixChat from "./src/components/structures/MatrixChat";\nimport "./res/themes/light/css/light.pcss";',
    "<MatrixChat {...window.settings} />",
  ),
};

/** Writes an application to a fresh folder, which it returns. @param {Application} application */
export function writeApplication({ spec, sources, dependencies, files }) {
  // The empty settings keep both linters from finding others above the folder.
  const folder = writeInput(spec.replace("/", "+"), { "huelint.toml": "", "biome.json": "{}\n", ...files });
  for (const source of ["package.json", ...sources]) {
    // Without `force`, a stand-in is not overwritten by the published file.
    fs.cpSync(packageFile(spec, source), path.join(folder, source), { recursive: true, force: false });
  }
  if (dependencies) installInto(folder, dependencies);
  return folder;
}
