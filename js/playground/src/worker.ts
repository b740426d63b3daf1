// The page has two of these: one compiles as you type, and the other runs, and is thrown away to stop it.
import { type Library, load } from "esovm";
import { compile, examine } from "./compile";
import type { Reply, Request } from "./protocol";
import { Session } from "./session";

const reply = (message: Reply): void => postMessage(message);
let session: Session | undefined;

function obey(library: Library, request: Request): void {
  if (request.kind === "compile") {
    const { source, given } = request;
    const compiled = source instanceof Uint8Array ? examine(library, source, given) : compile(library, source);
    // The page has no use for symbols, and they take time to send.
    reply({ kind: "answer", id: request.id, answer: { ...compiled, symbols: [] } });
  } else if (request.kind === "start") {
    session?.close();
    session = new Session(library, request, reply);
  } else {
    session?.hear(request);
  }
}

onmessage = (event: MessageEvent<Request>) => {
  const request = event.data;
  load(request.kind === "load" ? request.wasm : undefined)
    .then((library) => obey(library, request))
    .catch((error: unknown) => reply({ kind: "broken", message: String(error) }));
};
