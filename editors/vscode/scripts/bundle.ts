// Bundles the extension into dist/, with its license and those of the packages in the bundle.

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});

copyFileSync("../../LICENSE", "dist/license.txt");

const packageFolders = new Set(
  Object.keys(metafile.inputs).flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
);

const notices = [...packageFolders].sort().map((folder) => {
  const license = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (license === undefined) throw new Error(`${folder} is bundled, but has no license file`);
  return `${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(join(folder, license), "utf8")}`;
});
writeFileSync("dist/third-party-licenses.txt", notices.join(`\n${"-".repeat(72)}\n`));
