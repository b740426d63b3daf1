// The page of `esoc --emit=html`: one program, which esoc appends, and all that runs it, in one file.
import embedded from "#embedded";
import { button, element, make, part } from "./dom";
import { OutputPanel } from "./output";
import type { Phase, Reply, Request } from "./protocol";
import { Runner } from "./workers";

const bytesOf = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));

function enter(phase: Phase, status: string, failed = false): void {
  part("status").textContent = status;
  part("status").classList.toggle("error", failed);
  button("stop").disabled = phase === "ended";
  // It stays while the program deals with a line, so that the next can be typed.
  if (phase !== "running") part("typing").hidden = phase !== "waiting";
  if (phase === "waiting") part("line").focus();
}

async function main(): Promise<void> {
  const [name = "", bytecode = ""] = part("program").textContent.split(" ");
  document.title = part("name").textContent = new TextDecoder().decode(bytesOf(name));
  const wasm = await new Response(
    new Blob([bytesOf(embedded.wasm)]).stream().pipeThrough(new DecompressionStream("gzip")),
  ).arrayBuffer();
  const script = URL.createObjectURL(new Blob([embedded.worker], { type: "text/javascript" }));
  const output = new OutputPanel();
  const line = element("line", HTMLInputElement);

  function hear(reply: Reply): void {
    if (reply.kind === "output") output.add(reply.text, reply.isCut);
    if (reply.kind === "phase") enter(reply.phase, reply.phase === "waiting" ? "Waiting for input." : "Running…");
    if (reply.kind === "broken") stop(`The browser could not go on: ${reply.message}`, true);
    if (reply.kind !== "ended") return;
    stop(reply.verdict, reply.failed);
    part("failures").replaceChildren(
      ...reply.diagnostics.map(({ severity, line, column, message }) =>
        make("li", severity, make("b", "", severity), line ? ` ${line}:${column} ` : " ", message),
      ),
    );
  }

  const runner = new Runner(hear, () => {
    const worker = new Worker(script);
    worker.postMessage({ kind: "load", wasm } satisfies Request);
    return worker;
  });

  function stop(status: string, failed = false): void {
    runner.stop();
    output.draw();
    enter("ended", status, failed);
  }

  function start(): void {
    stop("");
    output.clear();
    part("failures").replaceChildren();
    runner.send({
      kind: "start",
      source: bytesOf(bytecode),
      input: element("input", HTMLTextAreaElement).value,
      stack: element("stack", HTMLInputElement).value,
      controls: { breakpoints: [], stepsPerSecond: Infinity },
      paused: false,
    });
    enter("running", "Running…");
  }

  function type(text: string, ends: boolean): void {
    line.value = "";
    runner.send({ kind: "input", text, ends });
  }

  button("run").onclick = start;
  button("stop").onclick = () => stop("Stopped.");
  button("end-input").onclick = () => type(line.value, true);
  part("typing").onsubmit = (event) => {
    event.preventDefault();
    type(`${line.value}\n`, false);
  };
  start();
}

addEventListener("DOMContentLoaded", () => {
  main().catch((error: unknown) =>
    enter("ended", `This page is damaged, or the browser is too old: ${String(error)}`, true),
  );
});
