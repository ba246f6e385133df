import { workerData } from "node:worker_threads";
import { build, check } from "../index.js";
import { mend } from "../mending.js";
import type { Answer, Channel, Question } from "./index.js";

const { port, answered } = workerData as Channel;

function send(answer: Answer): void {
  port.postMessage(answer);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

async function answer({ method, request }: Question): Promise<Answer> {
  if (method === "build") return { result: await build(request) };
  const { diagnostics } = await check(request);
  return { result: { diagnostics, ...(await mend(request, diagnostics)) } };
}

port.on("message", (question: Question) => {
  answer(question).then(send, (error: unknown) =>
    send({ error: error instanceof Error ? error.message : String(error) }),
  );
});
