// The benchmark's command line. Tables go to standard output, and progress to standard error.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { CACHE, HUELINT, REPOSITORY, program, requireHuelint } from './paths.js';
import { measureBuild } from './sections/build.js';
import { measureCheck } from './sections/check.js';
import { measureComponents } from './sections/components.js';
import { measureEditor } from './sections/editor.js';
import { measureGrowth } from './sections/growth.js';
import { measurePages } from './sections/pages.js';
import { measureSass } from './sections/sass.js';
import { measureThreads } from './sections/threads.js';

const DEFAULT_MANIFEST = '../shared/data/sites/manifest.json';

/** @type {Record<string, {title: string, measure: (options: {manifest: string}) => string | Promise<string>}>} */
const SECTIONS = {
  build: { title: 'Building a stylesheet', measure: measureBuild },
  check: { title: 'Checking a stylesheet', measure: measureCheck },
  sass: { title: 'Checking Sass', measure: measureSass },
  components: { title: 'Checking components', measure: measureComponents },
  pages: { title: 'Checking pages', measure: measurePages },
  threads: { title: 'Checking a project', measure: measureThreads },
  editor: { title: 'Editing in that project', measure: measureEditor },
  growth: { title: 'Ten times the input', measure: measureGrowth },
};

const USAGE = `usage: benches/run [--pages MANIFEST] [SECTION...]

  SECTION           ${Object.keys(SECTIONS).join(', ')}; all by default
  --pages MANIFEST  JSON that maps "package@version" to pages in that npm package
                    (default: ${DEFAULT_MANIFEST} from the repository, if it exists)

HUELINT_BINARY names the binary to measure. Peers and inputs are kept in ${CACHE}.`;

/** @param {unknown} error */
const messageOf = (error) => error instanceof Error ? error.message : String(error);

function machine() {
  const version = execFileSync(HUELINT, ['--version'], { encoding: 'utf8' }).trim();
  return `Measured with ${version} on ${os.cpus()[0].model}, ${os.availableParallelism()} cores, `
    + `${os.type()} ${os.machine()}, Node.js ${process.versions.node}. The load average at the start was ${os.loadavg()[0].toFixed(1)}.`;
}

async function main() {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { pages: { type: 'string' }, help: { type: 'boolean', short: 'h' } } });
  if (values.help) return console.log(USAGE);
  const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
  if (unknown !== undefined) throw new Error(`there is no section "${unknown}"\n${USAGE}`);
  if (values.pages && !fs.existsSync(values.pages)) throw new Error(`there is no manifest at ${values.pages}`);
  requireHuelint();
  for (const name of ['hyperfine', 'time', 'npm']) program(name);

  const manifest = values.pages ?? path.join(REPOSITORY, DEFAULT_MANIFEST);
  console.log(machine());
  for (const name of positionals.length ? positionals : Object.keys(SECTIONS)) {
    console.error(`measuring ${name}`);
    let result;
    try {
      result = await SECTIONS[name].measure({ manifest });
    } catch (error) {
      result = `Failed: ${messageOf(error)}`;
      process.exitCode = 1;
    }
    console.log(`\n### ${SECTIONS[name].title}\n\n${result}`);
  }
}

await main().catch((error) => {
  console.error(`benches/run: ${messageOf(error)}`);
  process.exitCode = 2;
});
