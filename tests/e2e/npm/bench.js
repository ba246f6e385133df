// Checks 200 stylesheets one at a time, as a bundler asks for them: with the shared process, and with a process each.
import assert from "node:assert/strict";
import { cpus } from "node:os";
import { check, close, stats } from "huelint";
import { largeProject } from "./support.js";

const ROUNDS = 5;
const { paths } = largeProject(200);

async function measure(processPerFile) {
  let reads = 0;
  const start = performance.now();
  for (const path of paths) {
    assert.equal((await check({ path })).summary.failed, 1);
    if (processPerFile || path === paths.at(-1)) {
      reads += (await stats()).filesRead;
      await close();
    }
  }
  return { reads, ms: Math.round(performance.now() - start) };
}

const rounds = [];
for (let round = 0; round < ROUNDS; round++) {
  const shared = await measure(false);
  const separate = await measure(true);
  rounds.push({
    "shared: reads": shared.reads,
    "shared: ms": shared.ms,
    "one per file: reads": separate.reads,
    "one per file: ms": separate.ms,
    ratio: Number((separate.ms / shared.ms).toFixed(1)),
  });
}
console.log(`${cpus().length} cores, ${cpus()[0].model}, Node ${process.version}`);
console.table(rounds);
