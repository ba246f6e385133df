// The benchmark's command line. It prints one table, a row at a time.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { HEADING, failedRow, row } from "./markdown.js";
import { BINARY, CACHE, REPOSITORY, program, requireBinary } from "./paths.js";
import { applications } from "./rows/applications.js";
import { crawl } from "./rows/crawl.js";
import { editor } from "./rows/editor.js";
import { pages } from "./rows/pages.js";
import { stylesheets } from "./rows/stylesheets.js";

/** @type {import('./markdown.js').Measure[]} */
const ROWS = [...stylesheets, ...applications, ...editor, ...pages, ...crawl];

const DOCUMENT = "tests/benches/README.md";
const FIGURES = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;

const USAGE = `usage: tests/benches/run [--only TEXT] [--list] [--write]

  --only TEXT  only the rows whose name holds this text
  --list       names the rows, and measures nothing
  --write      also puts the table in ${DOCUMENT}, if every row was measured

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

/** @param {string} figures */
function writeFigures(figures) {
  const file = path.join(REPOSITORY, DOCUMENT);
  const text = fs.readFileSync(file, "utf8");
  if (!FIGURES.test(text)) throw new Error(`${DOCUMENT} lacks the comments that mark its figures`);
  fs.writeFileSync(
    file,
    text.replace(FIGURES, () => `\n${figures}\n\n`),
  );
}

async function main() {
  const { values } = parseArgs({
    options: {
      only: { type: "string" },
      list: { type: "boolean" },
      write: { type: "boolean" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) return console.log(USAGE);
  if (values.write && values.only) throw new Error("--write replaces the whole table, so it cannot go with --only");
  const chosen = ROWS.filter(({ name }) => name.toLowerCase().includes(values.only?.toLowerCase() ?? ""));
  if (!chosen.length) throw new Error(`no row's name holds "${values.only}"; --list names them`);
  if (values.list) return console.log(chosen.map(({ name }) => name).join("\n"));
  requireBinary();
  for (const name of ["hyperfine", "time", "npm"]) program(name);

  const printed = [`${machine()}\n\n${HEADING}`];
  console.log(printed[0]);
  for (const { name, run } of chosen) {
    try {
      printed.push(row(name, await run()));
      console.log(printed.at(-1));
    } catch (error) {
      console.log(failedRow(name));
      console.error(`${name}: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
  if (!values.write) return;
  if (process.exitCode) return console.error(`${DOCUMENT} is unchanged, as a row was not measured`);
  writeFigures(printed.join("\n"));
}

await main().catch((error) => {
  console.error(`tests/benches/run: ${messageOf(error)}`);
  process.exitCode = 2;
});
