import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import type { Socket } from "node:net";
import { binaryEnvironment, binaryPath } from "./binary.js";

interface Waiter {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

const STDERR_KEPT = 4096;

/** One `huelint serve` process. It answers each line with a line, in order. */
export class Server {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #ended: Promise<void>;
  readonly #waiting: Waiter[] = [];
  #nextId = 1;
  #partialLine = "";
  #stderr = "";
  #open = true;
  #holdsEventLoop = true;

  constructor() {
    const binary = binaryPath();
    const child = spawn(binary, ["serve"], { windowsHide: true, env: binaryEnvironment() });
    this.#child = child;
    child.stdout.setEncoding("utf8").on("data", (chunk: string) => this.#receive(chunk));
    child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
      this.#stderr = (this.#stderr + chunk).slice(-STDERR_KEPT);
    });
    // A broken pipe means that the process is gone, which "close" reports with its cause.
    child.stdin.on("error", () => {});
    child.on("error", (error) => this.#fail(`cannot run ${binary}: ${error.message}`));
    this.#ended = new Promise((resolve) => {
      child.on("close", (status, signal) => {
        this.#fail(`huelint serve stopped (${signal ?? `status ${status}`})\n${this.#stderr}`.trim());
        resolve();
      });
    });
  }

  /** Whether it still takes requests. */
  get open(): boolean {
    return this.#open;
  }

  request(method: string, params: object): Promise<unknown> {
    const line = JSON.stringify({ id: this.#nextId++, method, params }, withoutLoneSurrogates);
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.#holdEventLoop(true);
      this.#child.stdin.write(`${line}\n`);
    });
  }

  /** Lets the pending requests finish, then ends the process. */
  close(): Promise<void> {
    this.#open = false;
    this.#holdEventLoop(true);
    this.#child.stdin.end();
    return this.#ended;
  }

  // Not node:readline, which also splits at U+2028: JSON strings may hold that unescaped.
  #receive(chunk: string): void {
    const lines = chunk.split("\n");
    lines[0] = this.#partialLine + lines[0];
    this.#partialLine = lines.pop() ?? "";
    for (const line of lines) this.#answer(line);
    if (this.#open && this.#waiting.length === 0) this.#holdEventLoop(false);
  }

  #answer(line: string): void {
    let answer: { result?: unknown; error?: string };
    try {
      answer = JSON.parse(line) as typeof answer;
    } catch {
      this.#fail(`huelint serve answered with something other than JSON: ${JSON.stringify(line.slice(0, 200))}`);
      this.#child.kill();
      return;
    }
    const waiter = this.#waiting.shift();
    if (answer.error === undefined) waiter?.resolve(answer.result);
    else waiter?.reject(new Error(answer.error));
  }

  #fail(message: string): void {
    this.#open = false;
    for (const waiter of this.#waiting.splice(0)) waiter.reject(new Error(message));
  }

  /** An idle server must not keep Node running. It ends when Node's exit closes its input. */
  #holdEventLoop(hold: boolean): void {
    // Bun counts these calls, where Node sets a flag.
    if (hold === this.#holdsEventLoop) return;
    this.#holdsEventLoop = hold;
    const { stdin, stdout, stderr } = this.#child;
    // In Bun, standard input is no socket, and lacks these methods.
    for (const handle of [this.#child, ...([stdin, stdout, stderr] as Partial<Socket>[])]) {
      if (hold) handle.ref?.();
      else handle.unref?.();
    }
  }
}

/** UTF-8 cannot carry half a surrogate pair. Its replacement has the same length, so offsets hold. */
function withoutLoneSurrogates(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}
