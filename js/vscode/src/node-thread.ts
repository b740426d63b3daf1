// Runs the browser's worker in a thread of Node.js, which needs only two globals for that.
import { type Transferable, Worker } from "node:worker_threads";
import type { Order } from "./thread";

const start = `const { workerData: { script, order } } = require("node:worker_threads");
globalThis.self = globalThis;
globalThis.onmessage = null;
require(script);
onmessage({ data: order });`;

export function startNodeThread(script: string, order: Order): () => void {
  const worker = new Worker(start, {
    eval: true,
    workerData: { script, order },
    transferList: [order.port as unknown as Transferable],
  });
  worker.on("error", (error) => console.error(error));
  return () => void worker.terminate();
}
