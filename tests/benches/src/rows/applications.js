// Real applications: a whole check and the commit hook beside Biome, and `--diff` beside a check.
import { cost, cpuCost, factor } from "../markdown.js";
import { check, countPairs, sideBySide } from "../measure.js";
import { VERSIONS, nativeBinary } from "../packages.js";
import { MATRIX, TLDRAW, UPTIME_KUMA, VENDURE, writeApplication } from "../published-apps.js";

/** @typedef {import('../published-apps.js').Application} Application */

const LEAF = "src/lib/components/layout/language-dialog.tsx";
const MOST_MEGABYTES = 400;

/** A check with these arguments, beside Biome's lint of the whole application. @type {(application: Application, args: string[], mostTime: number) => import('../markdown.js').Result} */
function besideBiome(application, args, mostTime) {
  const cwd = writeApplication(application);
  const command = check(cwd, ...args);
  // This first check also fills the cache of Tailwind's output.
  const pairs = countPairs(command);
  const biome = { argv: [nativeBinary("@biomejs/biome", "biome"), "lint", "."], cwd, statuses: [0, 1] };
  const [ours, peer] = sideBySide(command, biome);
  // Biome also exits with 1 when it rejects its settings and lints nothing.
  if (!/Checked \d{3,} files/.test(peer.output)) throw new Error(`Biome did not lint the application in ${cwd}`);
  const time = ours.cpuSeconds / peer.cpuSeconds;
  return {
    pairs,
    ours: cpuCost(ours),
    against: `Biome ${VERSIONS["@biomejs/biome"]}: ${cpuCost(peer)}`,
    ratio: `${factor(time)} the time`,
    target: `At most ${mostTime}×, under ${MOST_MEGABYTES} MB`,
    goals: { time: time <= mostTime, memory: ours.bytes < MOST_MEGABYTES * 1e6 },
  };
}

/** @param {Application} application */
const wholeCheck = (application) => besideBiome(application, ["."], 2);

/** @param {Application} application */
function diff(application) {
  const cwd = writeApplication(application);
  const plain = check(cwd, ".");
  const pairs = countPairs(plain);
  const [preview, checking] = sideBySide(check(cwd, "--diff", "."), plain);
  if (!/Would change [1-9]/.test(preview.output)) throw new Error(`--diff found nothing to change in ${cwd}`);
  const time = preview.seconds / checking.seconds;
  return {
    pairs,
    ours: cost(preview),
    against: `A check: ${cost(checking)}`,
    ratio: `${factor(time)} the time`,
    target: "At most 3×",
    goals: { time: time <= 3 },
  };
}

export const applications = [
  { name: "`check .` Uptime Kuma", run: () => wholeCheck(UPTIME_KUMA) },
  { name: "`check .` tldraw", run: () => wholeCheck(TLDRAW) },
  { name: "`check .` Vendure's dashboard", run: () => wholeCheck(VENDURE) },
  { name: "`check .` Matrix React SDK", run: () => wholeCheck(MATRIX) },
  { name: "Hook on Vendure's language dialog", run: () => besideBiome(VENDURE, ["--dependents", LEAF], 0.5) },
  { name: "`--diff` Uptime Kuma", run: () => diff(UPTIME_KUMA) },
];
