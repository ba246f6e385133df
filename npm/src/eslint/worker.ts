import { workerData } from "node:worker_threads";
import { check } from "../index.js";
import { mend, type TextRequest } from "../mending.js";
import type { Answer, Channel } from "./blocking.js";

const { port, answered } = workerData as Channel;

function send(answer: Answer): void {
  port.postMessage(answer);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

async function answer(request: TextRequest): Promise<Answer> {
  const { diagnostics } = await check(request);
  return { result: { diagnostics, ...(await mend(request, diagnostics)) } };
}

port.on("message", (request: TextRequest) => {
  answer(request).then(send, (error: unknown) =>
    send({ error: error instanceof Error ? error.message : String(error) }),
  );
});
