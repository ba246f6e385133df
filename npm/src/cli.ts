#!/usr/bin/env node
import { spawn } from "node:child_process";
import { binaryEnvironment, binaryPath } from "./binary.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function fail(error: unknown): never {
  console.error(`huelint: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(2);
}

try {
  const child = spawn(binaryPath(), process.argv.slice(2), { stdio: "inherit", env: binaryEnvironment() });
  // Without this, stopping the wrapper would leave `build --watch` running.
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  child.on("error", fail);
  child.on("exit", (status, signal) => {
    process.exitCode = status ?? 2;
    if (!signal) return;
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
} catch (error) {
  fail(error);
}
