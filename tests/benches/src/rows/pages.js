// `huelint check` on HTML pages beside axe-core in Chromium.
import fs from "node:fs";
import path from "node:path";
import { cost, duration, factor } from "../markdown.js";
import { check, countPairs, sideBySide } from "../measure.js";
import { packageFile } from "../packages.js";
import { CACHE } from "../paths.js";

function publishedPages() {
  /** @type {Record<string, string[]>} */
  const packages = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, "../../pages.json"), "utf8"));
  return Object.entries(packages).flatMap(([spec, files]) => files.map((file) => packageFile(spec, file)));
}

async function run() {
  // Loaded late, as no other row needs the packages of `tests`.
  const {
    default: { version },
  } = await import("axe-core");
  const files = publishedPages().map((page) => path.relative(CACHE, page));
  const command = check(CACHE, ...files);
  const pairs = countPairs(command);
  const [ours, axe] = sideBySide(command, {
    argv: [process.execPath, path.join(import.meta.dirname, "../axe.js"), ...files],
    cwd: CACHE,
  });
  const speed = axe.seconds / ours.seconds;
  return {
    pairs,
    ours: cost(ours),
    against: `Chromium with axe-core ${version}: ${duration(axe.seconds)}`,
    ratio: `${factor(speed)} as fast`,
    target: "At least 80×",
    goals: { speed: speed >= 80 },
  };
}

export const pages = [{ name: "`check` 20 pages of published sites", run }];
