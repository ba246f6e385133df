// Each function builds a project with its real tool, into a folder that a browser can load.
import fs from "node:fs";
import path from "node:path";
import babel from "@babel/core";
import { svelte } from "@sveltejs/vite-plugin-svelte";
import tailwind from "@tailwindcss/vite";
import vue from "@vitejs/plugin-vue";
import ejs from "ejs";
import esbuild from "esbuild";
import Handlebars from "handlebars";
import { Liquid } from "liquidjs";
import nunjucks from "nunjucks";
import * as vite from "vite";
import { mustRun, writeFiles } from "../support.js";

const read = (...names) => fs.readFileSync(path.join(...names), "utf8");

const styledJsx = {
  name: "styled-jsx",
  setup(build) {
    build.onLoad({ filter: /\.jsx$/ }, (file) => {
      const source = read(file.path);
      if (!source.includes("<style jsx")) return undefined;
      const options = { filename: file.path, plugins: ["styled-jsx/babel"], parserOpts: { plugins: ["jsx"] } };
      return { contents: babel.transformSync(source, options).code, loader: "jsx" };
    });
  },
};

/** For what needs no compiler of its own. It is much faster than Vite. */
async function bundle(root, outdir, entry, page, options = {}) {
  await esbuild.build({
    entryPoints: { main: path.join(root, entry) },
    outdir,
    bundle: true,
    format: "esm",
    jsx: "automatic",
    define: { "process.env.NODE_ENV": '"production"' },
    plugins: [styledJsx],
    logLevel: "silent",
    ...options,
  });
  const tags = '<link rel="stylesheet" href="/main.css"><script type="module" src="/main.js"></script>';
  writeFiles(outdir, { "index.html": read(root, page).replace(/<script .*<\/script>|(?=<\/body>)/, tags) });
}

export const buildReact = (root, out) => bundle(root, out, "src/main.jsx", "index.html");
export const buildLit = (root, out) => bundle(root, out, "src/main.js", "index.html");

/** Angular compiles the components in the browser, with the same scoping of styles as ahead of time. */
export async function buildAngular(root, out) {
  const contents = 'import "@angular/compiler"; import "./styles.css"; import "./main";';
  writeFiles(root, { "src/entry.js": contents });
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } };
  await bundle(root, out, "src/entry.js", "src/index.html", { tsconfigRaw });
}

export async function buildWithVite(root, outDir) {
  await vite.build({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [vue(), svelte({ configFile: false }), tailwind()],
    esbuild: { jsx: "automatic" },
    build: { outDir, minify: false, reportCompressedSize: false },
  });
}

export function buildAstro(root, out) {
  const env = { ...process.env, ASTRO_TELEMETRY_DISABLED: "1" };
  mustRun([path.join(import.meta.dirname, "node_modules/.bin/astro"), "build"], { cwd: root, env });
  fs.cpSync(path.join(root, "dist"), out, { recursive: true });
}

/** A template gets no data, so all that it shows follows from its source. */
function template(render) {
  return async (root, out) => {
    writeFiles(out, {
      "index.html": await render(path.join(root, "views")),
      "site.css": read(root, "public/site.css"),
    });
  };
}

export const buildNunjucks = template((views) => nunjucks.configure(views).render("index.njk"));
export const buildLiquid = template((root) => new Liquid({ root, extname: ".liquid" }).renderFile("index"));
export const buildEjs = template((views) => ejs.renderFile(path.join(views, "index.ejs")));
export const buildHandlebars = template((views) => {
  const engine = Handlebars.create();
  for (const name of fs.readdirSync(path.join(views, "partials"))) {
    engine.registerPartial(path.basename(name, ".hbs"), read(views, "partials", name));
  }
  return engine.compile(read(views, "index.hbs"))({});
});
