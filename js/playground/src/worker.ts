// The page has two of these: one compiles as you type, and the other runs, and is thrown away to stop it.
import { Library } from "./library";
import type { Reply, Request } from "./protocol";
import { Session } from "./session";

const reply = (message: Reply): void => postMessage(message);
let session: Session | undefined;

async function load(): Promise<Library> {
  const response = await fetch("esovm.wasm");
  if (!response.ok) throw new Error(`esovm.wasm could not be loaded (${response.status})`);
  return Library.open(await response.arrayBuffer());
}

function obey(library: Library, request: Request): void {
  if (request.kind === "compile") {
    const { language, code, options } = request.source;
    const compiled = library.compile(language, code, options);
    // An explanation is wanted as spans.
    if (options.includes("--emit=explain")) compiled.bytes = new Uint8Array();
    reply({ kind: "compiled", id: request.id, compiled });
  } else if (request.kind === "start") {
    session?.close();
    session = new Session(library, request, reply);
  } else {
    session?.hear(request);
  }
}

const library = load();
onmessage = (event: MessageEvent<Request>) => {
  library
    .then((loaded) => obey(loaded, event.data))
    .catch((error: unknown) => reply({ kind: "broken", message: String(error) }));
};
