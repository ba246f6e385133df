// The benchmark's command line. It prints one table, a row at a time.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { HEADING, failedRow, row } from "./markdown.js";
import { BINARY, CACHE, program, requireBinary } from "./paths.js";
import { build } from "./sections/build.js";
import { check } from "./sections/check.js";
import { components } from "./sections/components.js";
import { editor } from "./sections/editor.js";
import { fix } from "./sections/fix.js";
import { growth, sources } from "./sections/growth.js";
import { pages } from "./sections/pages.js";
import { sass } from "./sections/sass.js";
import { threads } from "./sections/threads.js";

/** @type {Record<string, import('./markdown.js').Measure[]>} */
const SECTIONS = { build, check, fix, sass, components, pages, threads, editor, growth, sources };

const USAGE = `usage: tests/benches/run [--only TEXT] [--list] [--pages MANIFEST] [SECTION...]

  SECTION           ${Object.keys(SECTIONS).join(", ")}; all by default
  --only TEXT       only the rows whose name holds this text
  --list            names the rows, and measures nothing
  --pages MANIFEST  JSON that maps "package@version" to pages in that npm package (default: tests/benches/pages.json)

HUELINT_BINARY names the binary to measure. Peers and inputs are kept in ${CACHE}.`;

/** @param {unknown} error */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

function machine() {
  const version = execFileSync(BINARY, ["--version"], { encoding: "utf8" }).trim();
  return (
    `Measured with ${version} on ${os.cpus()[0].model}, ${os.availableParallelism()} cores, ` +
    `${os.type()} ${os.machine()}, Node.js ${process.versions.node}. The load average at the start was ${os.loadavg()[0].toFixed(1)}.`
  );
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      only: { type: "string" },
      list: { type: "boolean" },
      pages: { type: "string" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) return console.log(USAGE);
  const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
  if (unknown !== undefined) throw new Error(`there is no section "${unknown}"\n${USAGE}`);
  const manifest = values.pages ?? path.join(import.meta.dirname, "../pages.json");
  if (!fs.existsSync(manifest)) throw new Error(`there is no manifest at ${manifest}`);
  const chosen = (positionals.length ? positionals : Object.keys(SECTIONS))
    .flatMap((section) => SECTIONS[section].map((measure) => ({ section, ...measure })))
    .filter(({ name }) => name.toLowerCase().includes(values.only?.toLowerCase() ?? ""));
  if (!chosen.length) throw new Error(`no row's name holds "${values.only}"; --list names them`);
  if (values.list) return console.log(chosen.map(({ section, name }) => `${section}: ${name}`).join("\n"));
  requireBinary();
  for (const name of ["hyperfine", "time", "npm"]) program(name);

  console.log(`${machine()}\n\n${HEADING}`);
  for (const { section, name, run } of chosen) {
    try {
      console.log(row(section, name, await run({ manifest })));
    } catch (error) {
      console.log(failedRow(section, name));
      console.error(`${name}: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
}

await main().catch((error) => {
  console.error(`tests/benches/run: ${messageOf(error)}`);
  process.exitCode = 2;
});
