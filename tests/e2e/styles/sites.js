// Usage: node sites.js MANIFEST
// Compares the pages of real sites. The manifest maps pinned npm packages to pages in them: {"name@1.0.0": ["index.html"]}.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { launchChromium } from "../support.js";
import { BUILDS } from "./builds.js";
import { compare } from "./compare.js";

const CACHE = path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache"), "huelint-corpus");
const LINES_SHOWN = Number(process.env.MISSES ?? 5);

/** The folder of a package, which is fetched once. @param {string} spec */
function unpack(spec) {
  const folder = path.join(CACHE, spec.replace("/", "+"));
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(CACHE, { recursive: true });
  const cwd = fs.mkdtempSync(path.join(CACHE, "partial-"));
  try {
    const tarball = execFileSync("npm", ["pack", spec, "--ignore-scripts", "--loglevel=error"], {
      cwd,
      encoding: "utf8",
    }).trim();
    fs.mkdirSync(path.join(cwd, "package"));
    execFileSync("tar", ["-xzf", tarball, "-C", "package", "--strip-components=1", "--no-same-owner"], { cwd });
    fs.renameSync(path.join(cwd, "package"), folder);
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
  return folder;
}

if (process.argv.length !== 3) {
  console.error("usage: node sites.js MANIFEST");
  process.exit(2);
}
/** @type {Record<string, string[]>} */
const manifest = JSON.parse(fs.readFileSync(process.argv[2], "utf8"));
const pages = Object.entries(manifest).flatMap(([spec, paths]) =>
  paths.map((page) => ({ spec, root: unpack(spec), page })),
);

const browser = await launchChromium();
const queue = pages.values();
let changed = 0;

async function work() {
  for (const { spec, root, page } of queue) {
    const found = Object.entries(await compare(browser, root, page, BUILDS)).filter(([, lines]) => lines.length > 0);
    if (found.length > 0) changed++;
    for (const [build, lines] of found) {
      console.log(`${spec}/${page} with ${build}: ${lines.length} different`);
      for (const line of lines.slice(0, LINES_SHOWN)) console.log(`  ${line.slice(0, 1000)}`);
    }
  }
}

try {
  await Promise.all(Array.from({ length: Math.min(4, os.availableParallelism()) }, work));
} finally {
  await browser.close();
}
const passed = changed === 0 && pages.length > 0;
console.log(`${passed ? "PASS" : "FAIL"} build changes a computed style on ${changed} of ${pages.length} pages`);
process.exitCode = passed ? 0 : 1;
