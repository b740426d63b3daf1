import type { Host } from "./host.js";

export const host: Host = {
  // Bundlers know these two ways to name a file, and copy it.
  async compileLibrary() {
    const response = await fetch(new URL("./esovm.wasm", import.meta.url));
    if (!response.ok) throw new Error(`esovm.wasm could not be loaded (${response.status})`);
    return WebAssembly.compile(await response.arrayBuffer());
  },

  startThread() {
    const worker = new Worker(new URL("./web-worker.js", import.meta.url), { type: "module" });
    return {
      send: (message) => worker.postMessage(message),
      listen(hear, fail) {
        worker.onmessage = (event) => hear?.(event.data);
        worker.onerror = (event) => fail?.(new Error(event.message));
      },
      end: () => worker.terminate(),
    };
  },

  serve(obey) {
    onmessage = (event) => obey(event.data, (message) => postMessage(message));
  },
};
