// `huelint check URL --crawl` beside Playwright with axe-core.
import { spawn } from "node:child_process";
import path from "node:path";
import { duration, factor } from "../markdown.js";
import { check, completeReport, sideBySide } from "../measure.js";
import { packageFile } from "../packages.js";
import { CACHE } from "../paths.js";

const PAGES = 30;

/** @param {string} name */
const script = (name) => path.join(import.meta.dirname, "..", name);

/** @param {string} url @param {string} axeVersion */
function compare(url, axeVersion) {
  const command = check(CACHE, url, "--crawl", String(PAGES));
  const { pairs, diagnostics } = completeReport(command);
  const [ours, axe] = sideBySide(command, {
    argv: [process.execPath, script("axe-crawl.js"), url, String(PAGES)],
    cwd: CACHE,
  });

  // Every page has failures. A side that missed a page, or came before it had rendered, would be fast for the wrong reason.
  const failing = new Set(diagnostics.flatMap(({ elements = [] }) => elements.map((element) => element.url)));
  if (failing.size !== PAGES) throw new Error(`check found failures on ${failing.size} of ${PAGES} pages`);
  if (axe.output.match(/: [1-9]\d* elements fail/g)?.length !== 2 * PAGES)
    throw new Error(`axe-core missed pages:\n${axe.output}`);

  const share = ours.seconds / axe.seconds;
  return {
    pairs,
    ours: duration(ours.seconds),
    against: `Playwright with axe-core ${axeVersion}: ${duration(axe.seconds)}`,
    ratio: `${factor(share)} the time`,
    target: "At most 0.5×",
    goals: { time: share <= 0.5 },
  };
}

async function run() {
  const { default: axe } = await import("axe-core");
  const bootstrap = packageFile("bootstrap@5.3.9", "dist/css/bootstrap.css");
  // In a process of its own, as this one blocks while it measures.
  const server = spawn(process.execPath, [script("shop-server.js"), bootstrap, String(PAGES)], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    for await (const line of server.stdout) return compare(String(line).trim(), axe.version);
    throw new Error("the site's server did not start");
  } finally {
    server.kill();
  }
}

export const crawl = [{ name: "`check --crawl` 30 running pages, in both schemes", run }];
