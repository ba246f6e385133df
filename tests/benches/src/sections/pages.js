// `huelint check` on HTML pages beside axe-core in Chromium.
import fs from "node:fs";
import path from "node:path";
import { cost, duration, factor } from "../markdown.js";
import { check, pairsJudged, sideBySide } from "../measure.js";
import { packageFile } from "../packages.js";
import { CACHE } from "../paths.js";

/** @param {string} manifest */
function pagesOf(manifest) {
  const text = fs.readFileSync(manifest, "utf8");
  try {
    /** @type {Record<string, string[]>} */
    const packages = JSON.parse(text);
    return Object.entries(packages).flatMap(([spec, files]) => files.map((file) => packageFile(spec, file)));
  } catch (cause) {
    throw new Error(`${manifest} must map "package@version" to a list of pages in it (${cause})`, { cause });
  }
}

/** @param {{manifest: string}} options */
async function run({ manifest }) {
  // Loaded late, as no other section needs the packages of `tests`.
  const {
    default: { version },
  } = await import("axe-core");
  const files = pagesOf(manifest).map((page) => path.relative(CACHE, page));
  const command = check(CACHE, ...files);
  const pairs = pairsJudged(command);
  const [ours, axe] = sideBySide(command, {
    argv: [process.execPath, path.join(import.meta.dirname, "../axe.js"), ...files],
    cwd: CACHE,
  });
  const speed = axe.seconds / ours.seconds;
  return {
    pairs,
    ours: cost(ours),
    against: `Chromium with axe-core ${version}, on ${files.length} pages: ${duration(axe.seconds)}`,
    ratio: `${factor(speed)} as fast`,
    target: "At least 80×",
    goals: { speed: speed >= 80 },
  };
}

export const pages = [{ name: "Pages of published sites", run }];
