import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import type { Mending, TextRequest } from "../mending.js";
import type { BuildOptions, BuildResult, Diagnostic } from "../types.js";

export interface Channel {
  port: MessagePort;
  /** Set to 1 once an answer waits on the port. */
  answered: Int32Array;
}

export type Linted = Mending & { diagnostics: Diagnostic[] };
export type Question = { method: "lint"; request: TextRequest } | { method: "build"; request: BuildOptions };
export type Answer = { result: unknown } | { error: string };

/** A blocked thread hears no events, so only time can tell it that the worker has died. */
const PATIENCE_SECONDS = 300;

let running: (Channel & { worker: Worker }) | undefined;

function start() {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const worker = new Worker(new URL("./worker.js", import.meta.url), {
    workerData: { port: port2, answered } satisfies Channel,
    transferList: [port2],
    // Flags of the host's, such as --input-type, would stop the worker from loading.
    execArgv: [],
  });
  worker.unref();
  return { worker, port: port1, answered };
}

export function lintSync(request: TextRequest): Linted {
  return ask({ method: "lint", request }) as Linted;
}

export function buildSync(request: BuildOptions): BuildResult {
  return ask({ method: "build", request }) as BuildResult;
}

/**
 * ESLint's rules and Lightning CSS's visitors cannot await, so this thread sleeps while a worker talks to the one
 * `huelint serve` process.
 */
function ask(question: Question): unknown {
  const { worker, port, answered } = (running ??= start());
  Atomics.store(answered, 0, 0);
  port.postMessage(question);
  if (Atomics.wait(answered, 0, 0, PATIENCE_SECONDS * 1000) === "timed-out") {
    running = undefined;
    void worker.terminate();
    throw new Error(`huelint: no answer for ${question.request.path} in ${PATIENCE_SECONDS} seconds`);
  }
  const answer = receiveMessageOnPort(port)!.message as Answer;
  if ("error" in answer) throw new Error(`huelint: ${answer.error}`);
  return answer.result;
}
