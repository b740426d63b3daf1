// The desktop's way to start a thread. `make test-desktop` tests the whole.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { on } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { bin } from "../../tools/bundle.js";
import { startEditor, startThread } from "./thread.js";

async function talk(program, messages, isWanted) {
  const { port, end } = startThread(program);
  for (const message of messages) port.postMessage(message);
  try {
    for await (const [message] of on(port, "message", { signal: AbortSignal.timeout(60_000) }))
      if (isWanted(message)) return message;
  } finally {
    end();
  }
}

test("the server runs in a thread of Node.js, and asks the editor for an included file", async (context) => {
  const { editor, end } = await startEditor(() => new TextEncoder().encode("macro m: dup $$"));
  context.after(end);
  assert.equal(editor.server.serverInfo.name, "esovm-lsp");
  await editor.open("main.wsa", "include lib\nm");
  await editor.sees("main.wsa", /^$/);
  await editor.change("main.wsa", "include lib\nm psuh");
  await editor.sees("main.wsa", /^1:2-1:6 unknown instruction 'psuh'/);
});

test("a program runs in a thread too, with the input and the stack of its launch", async () => {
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
