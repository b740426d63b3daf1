// The extension's threads, started as on the desktop.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PortMessageReader, PortMessageWriter, createMessageConnection } from "vscode-languageserver/node.js";
import { Editor } from "../../language-server/tests/editor.js";
import { bundle, root } from "../../tools/bundle.js";
import { extension } from "./unpacked.js";

const outfile = join(extension, "node-thread.mjs");
await bundle({ entryPoints: [join(root, "js/vscode/src/node-thread.ts")], platform: "node", format: "esm", outfile });
const { startNodeThread } = await import(pathToFileURL(outfile).href);

/** With no program, it is the server. */
export function startThread(program) {
  const { port1, port2 } = new MessageChannel();
  const wasm = new Uint8Array(readFileSync(join(extension, "dist/esovm.wasm")));
  return { port: port1, end: startNodeThread(join(extension, "dist/worker.js"), { port: port2, wasm, program }) };
}

/** An editor whose server is in a thread. `read` is given the URL of each file that the server asks for. */
export async function startEditor(read) {
  const { port, end } = startThread();
  const connection = createMessageConnection(new PortMessageReader(port), new PortMessageWriter(port));
  connection.onRequest("esovm/read", ({ uri }) => read(new URL(uri)));
  return { editor: await Editor.start(undefined, {}, {}, connection), end };
}
