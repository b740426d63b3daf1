// The desktop's way to start a thread. `make test-desktop` tests the whole.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { on } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { bin, bundle, root } from "../../tools/bundle.js";
import { extension } from "./unpacked.js";

const outfile = join(extension, "node-thread.mjs");
await bundle({ entryPoints: [join(root, "js/vscode/src/node-thread.ts")], platform: "node", format: "esm", outfile });
const { startNodeThread } = await import(pathToFileURL(outfile).href);

async function talk(program, messages, isWanted) {
  const { port1, port2 } = new MessageChannel();
  const wasm = new Uint8Array(readFileSync(join(extension, "dist/esovm.wasm")));
  const end = startNodeThread(join(extension, "dist/worker.js"), { port: port2, wasm, program });
  for (const message of messages) port1.postMessage(message);
  try {
    for await (const [message] of on(port1, "message", { signal: AbortSignal.timeout(60_000) }))
      if (isWanted(message)) return message;
  } finally {
    end();
  }
}

test("the server runs in a thread of Node.js", async () => {
  const { result } = await talk(
    undefined,
    [{ jsonrpc: "2.0", id: 1, method: "initialize", params: { capabilities: {} } }],
    ({ id }) => id === 1,
  );
  assert.equal(result.serverInfo.name, "esovm-lsp");
});

test("so does a program, with the input and the stack of its launch", async () => {
  const bytes = new Uint8Array(execFileSync(join(bin, "esoc"), ["--lang=fish", "-c", "ioon;", "-o", "-"]));
  const requests = [
    { command: "launch", arguments: { input: "a", stack: [7, "b"] } },
    { command: "configurationDone" },
  ];
  const { body } = await talk(
    { bytes, parts: [] },
    requests.map((request, seq) => ({ type: "request", seq, ...request })),
    ({ event }) => event === "output",
  );
  assert.equal(body.output, "ab7");
});
