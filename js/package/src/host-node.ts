import { readFile } from "node:fs/promises";
import { Worker, parentPort } from "node:worker_threads";
import type { Host } from "./host.js";

export const host: Host = {
  compileLibrary: async () => WebAssembly.compile(await readFile(new URL("./esovm.wasm", import.meta.url))),

  startThread() {
    // Some of the process's own flags, such as --input-type, would stop a worker.
    const worker = new Worker(new URL("./node-worker.js", import.meta.url), { execArgv: [] });
    let listeners: { hear?: (message: unknown) => void; fail?: (error: unknown) => void } = {};
    worker.on("message", (message) => listeners.hear?.(message)).on("error", (error) => listeners.fail?.(error));
    return {
      send: (message) => worker.postMessage(message),
      listen(hear, fail) {
        listeners = { hear, fail };
        if (hear) worker.ref();
        else worker.unref();
      },
      end: () => void worker.terminate(),
    };
  },

  serve(obey) {
    parentPort?.on("message", (message) => obey(message, (reply) => parentPort?.postMessage(reply)));
  },
};
