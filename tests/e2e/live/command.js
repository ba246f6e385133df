// Runs programs without blocking, as the pages that they load are served by the test's own process.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { BINARY, requireBinary, scratchFolder } from "../support.js";

/** The limit turns a hang into a failure. */
const LIMIT_MS = 150_000;

export function start([program, ...args], { cwd = scratchFolder({ "huelint.toml": "" }), env } = {}) {
  const began = performance.now();
  // The variable would make a nested run of Node report to this runner.
  const inherited = { ...process.env, NO_COLOR: "1", HUELINT_BINARY: BINARY, NODE_TEST_CONTEXT: undefined };
  const child = spawn(program, args, {
    cwd,
    env: { ...inherited, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: LIMIT_MS,
  });
  const ended = Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]).then(
    ([[status, signal], stdout, stderr]) => {
      return { status, signal, stdout, stderr, output: stdout + stderr, seconds: (performance.now() - began) / 1000 };
    },
  );
  return { child, ended };
}

export function huelint(args, options) {
  requireBinary();
  return start([BINARY, ...args], options).ended;
}

/** The report of a check that must get as far as its verdicts. */
export async function check(args, options) {
  const result = await huelint(["check", "--format=json", ...args], options);
  assert.ok(result.status === 0 || result.status === 1, `status ${result.status}:\n${result.output}`);
  const report = JSON.parse(result.stdout);
  return { ...result, ...report, errors: report.diagnostics.filter(({ severity }) => severity === "error") };
}

/** The text of each element that shows one of the findings, once and in order. */
export function textsOf(findings) {
  const elements = findings
    .flatMap((finding) => [finding, ...(finding.kindred ?? [])])
    .flatMap(({ elements = [] }) => elements);
  return [...new Set(elements.map(({ text }) => text))].sort();
}
