// The page of `esoc --emit=html`: one program, which esoc appends, and all that runs it, in one file.
import embedded from "#embedded";
import { Console } from "./console";
import { button, element, make, part } from "./dom";
import type { Reply, Request } from "./protocol";
import { Compiler } from "./workers";

const bytesOf = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));

const input = element("input", HTMLTextAreaElement);
const stack = element("stack", HTMLInputElement);

class SingleConsole extends Console {
  start(bytecode: Uint8Array): void {
    this.begin({
      kind: "start",
      source: bytecode,
      given: { input: input.value, stack: stack.value },
      controls: { breakpoints: [], stepsPerSecond: Infinity },
      paused: false,
    });
  }

  protected override hear(reply: Reply): void {
    super.hear(reply);
    if (reply.kind !== "ended") return;
    this.runner.stop();
    part("failures").replaceChildren(
      ...reply.diagnostics.map(({ severity, line, column, message }) =>
        make("li", severity, make("b", "", severity), line ? ` ${line}:${column} ` : " ", message),
      ),
    );
    if (reply.failed) this.revealFailures();
  }
}

async function main(): Promise<void> {
  const [name = "", bytecode = ""] = part("program").textContent.split(" ");
  document.title = part("name").textContent = new TextDecoder().decode(bytesOf(name));
  const wasm = await new Response(
    new Blob([bytesOf(embedded.wasm)]).stream().pipeThrough(new DecompressionStream("gzip")),
  ).arrayBuffer();
  const script = URL.createObjectURL(new Blob([embedded.worker], { type: "text/javascript" }));
  const makeWorker = (): Worker => {
    const worker = new Worker(script);
    worker.postMessage({ kind: "load", wasm } satisfies Request);
    return worker;
  };
  const { description } = await new Compiler(makeWorker).compile(bytesOf(bytecode));
  input.value = description?.input ?? "";
  stack.value = description?.stack ?? "";
  part("about").textContent = description?.about ?? "";
  const shown = new SingleConsole(makeWorker);
  button("run").onclick = () => shown.start(bytesOf(bytecode));
  shown.start(bytesOf(bytecode));
}

addEventListener("DOMContentLoaded", () => {
  main().catch((error: unknown) => {
    part("status").textContent = `This page is damaged, or the browser is too old: ${String(error)}`;
    part("status").classList.add("error");
  });
});
