// Times whole processes with hyperfine, and reads their peak memory with GNU time.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { BINARY, program } from "./paths.js";

/**
 * @typedef {object} Command
 * @property {string[]} argv
 * @property {string} cwd
 * @property {Record<string, string>} [env]
 * @property {string[]} [prepare] Runs before each run, and is not timed.
 * @property {number[]} [statuses] The exit statuses of a complete run; 0 alone by default.
 *
 * @typedef {{seconds: number, cpuSeconds: number, bytes: number, output: string}} Measurement
 * @typedef {{times: number[], cpuSeconds: number}} Round The wall time of each run, and their mean CPU time.
 */

const ROUNDS = 3;
const SECONDS_PER_ROUND = 0.4;
const MOST_RUNS_PER_ROUND = 30;
const TIMED_ONCE_ABOVE_SECONDS = 5;
const TIME_LIMIT_SECONDS = 180;

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "huelint-bench-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true }));

/** @param {string[]} argv */
const commandLine = (argv) =>
  argv.map((word) => (/^[\w@+=./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");

/** The value at a rank from 0 to 1, by the nearest-rank method. @type {(values: number[], rank: number) => number} */
export const percentile = (values, rank) => values.toSorted((a, b) => a - b)[Math.ceil(rank * values.length) - 1];

/** @type {(command: Command, runs: number, options?: {wrapper?: string[], output?: string}) => Round} */
function hyperfine({ argv, cwd, env, prepare, statuses = [0] }, runs, { wrapper = [], output = "null" } = {}) {
  const results = path.join(scratch, "results.json");
  const options = [
    "--shell=none",
    "--style=none",
    "--ignore-failure",
    `--runs=${runs}`,
    `--output=${output}`,
    `--export-json=${results}`,
  ];
  if (prepare) options.push(`--prepare=${commandLine(prepare)}`);
  execFileSync(program("hyperfine"), [...options, commandLine([...wrapper, ...argv])], {
    cwd,
    env: { ...process.env, ...env },
    stdio: "pipe",
  });
  /** @type {{times: number[], user: number, system: number, exit_codes: number[]}} */
  const { times, user, system, exit_codes: seen } = JSON.parse(fs.readFileSync(results, "utf8")).results[0];
  const unexpected = seen.find((status) => !statuses.includes(status));
  if (unexpected === undefined) return { times, cpuSeconds: user + system };
  const outcome = unexpected === 124 ? `no end after ${TIME_LIMIT_SECONDS} s` : `exit status ${unexpected}`;
  throw new Error(`${outcome}: cd ${commandLine([cwd])} && ${commandLine(argv)}`);
}

/** The first run warms the file cache, and gives the memory, the output and a rough time. @type {(command: Command) => Measurement} */
function firstRun(command) {
  const [memory, output] = [path.join(scratch, "memory"), path.join(scratch, "output")];
  const wrapper = [
    "sh",
    "-c",
    'exec "$@" 2>&1',
    "sh", // hyperfine keeps standard output only
    program("timeout"),
    String(TIME_LIMIT_SECONDS),
    program("time"),
    "--quiet",
    "--format=%M",
    `--output=${memory}`,
  ];
  const { times, cpuSeconds } = hyperfine(command, 1, { wrapper, output });
  return {
    seconds: times[0],
    cpuSeconds,
    bytes: 1024 * Number(fs.readFileSync(memory, "utf8")),
    output: fs.readFileSync(output, "utf8"),
  };
}

/** Median times. The commands take turns, so that a change in the machine's load falls on all of them. @param {Command[]} commands */
export function sideBySide(...commands) {
  const entries = commands.map((command) => ({
    command,
    first: firstRun(command),
    rounds: /** @type {Round[]} */ ([]),
  }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { command, first, rounds } of entries) {
      if (first.seconds > TIMED_ONCE_ABOVE_SECONDS) continue;
      rounds.push(hyperfine(command, Math.min(MOST_RUNS_PER_ROUND, Math.ceil(SECONDS_PER_ROUND / first.seconds))));
    }
  }
  return entries.map(({ first, rounds }) => {
    if (!rounds.length) return first;
    const times = rounds.flatMap((round) => round.times);
    const cpuTimes = rounds.map((round) => round.cpuSeconds);
    return { ...first, seconds: percentile(times, 0.5), cpuSeconds: percentile(cpuTimes, 0.5) };
  });
}

/** `huelint check`, for which findings are an ordinary outcome. @type {(cwd: string, ...paths: string[]) => Command} */
export const check = (cwd, ...paths) => ({ argv: [BINARY, "check", ...paths], cwd, statuses: [0, 1] });

/** A check's JSON. One that judges no pair, meets a limit or leaves a file unread would be fast for the wrong reason, and throws. @param {Command} command */
export function completeReport({ argv: [binary, ...args], cwd }) {
  const run = spawnSync(binary, [...args, "--format=json"], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 29,
    timeout: 1000 * TIME_LIMIT_SECONDS,
  });
  if (run.status !== 0 && run.status !== 1)
    throw new Error(`check ended with ${run.error ?? run.signal ?? run.status} in ${cwd}: ${run.stderr}`);
  /** @type {{diagnostics: {rule: string, message: string, file: string, elements?: {url?: string}[]}[], summary: {passed: number, failed: number, undecided: number, unread?: object}}} */
  const { diagnostics, summary } = JSON.parse(run.stdout);
  const limit = diagnostics.find(({ rule }) => rule === "limit");
  if (limit) throw new Error(`check was cut short in ${cwd}: ${limit.message}`);
  if (summary.passed + summary.failed === 0) throw new Error(`check judged no pair in ${cwd}`);
  if (Object.keys(summary.unread ?? {}).length)
    throw new Error(`check left files unread in ${cwd}: ${JSON.stringify(summary.unread)}`);
  return { diagnostics, pairs: { judged: summary.passed + summary.failed, undecided: summary.undecided } };
}

/** @param {Command} command */
export const countPairs = (command) => completeReport(command).pairs;
