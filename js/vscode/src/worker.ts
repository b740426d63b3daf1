// Inside a thread: the language server, or the debug adapter.
import type { DebugProtocol } from "@vscode/debugprotocol";
import { type Bytes, load } from "esovm";
import { BrowserMessageReader, BrowserMessageWriter, createConnection } from "vscode-languageserver/browser";
import { readRequest } from "../../language-server/src/requests";
import { serve } from "../../language-server/src/server";
import { Adapter } from "./adapter";
import type { Order } from "./thread";

onmessage = async ({ data: { port, wasm, program } }: MessageEvent<Order>) => {
  const library = await load(wasm);
  if (program) {
    const adapter = new Adapter(library, program);
    adapter.onDidSendMessage((message) => port.postMessage(message));
    port.onmessage = ({ data }: MessageEvent<DebugProtocol.ProtocolMessage>) => adapter.handleMessage(data);
  } else {
    const connection = createConnection(new BrowserMessageReader(port), new BrowserMessageWriter(port));
    serve(
      connection,
      library,
      async (uri, folders) => (await connection.sendRequest<Bytes | null>(readRequest, { uri, folders })) ?? undefined,
    );
  }
};
