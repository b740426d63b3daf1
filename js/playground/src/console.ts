// What the playground and the single page both show of a run: its output, its status and the line being typed.
import { button, element, keepingFocus, part } from "./dom";
import { OutputPanel } from "./output";
import type { Phase, Reply, Request } from "./protocol";
import { Runner } from "./workers";

const statuses = { running: "Running…", paused: "Paused.", waiting: "Waiting for input." };

export abstract class Console {
  protected phase: Phase = "ended";
  protected readonly runner: Runner;
  private readonly output = new OutputPanel();
  private readonly line = element("line", HTMLInputElement);

  constructor(makeWorker?: () => Worker) {
    this.runner = new Runner((reply) => this.hear(reply), makeWorker);
    button("stop").onclick = () => this.stop("Stopped.");
    button("end-input").onclick = () => this.type(this.line.value, true);
    part("typing").onsubmit = (event) => {
      event.preventDefault();
      this.type(`${this.line.value}\n`, false);
    };
  }

  stop(status: string): void {
    if (this.phase === "ended") return;
    this.runner.stop();
    this.enter("ended", status);
  }

  protected begin(request: Request): void {
    this.clear();
    this.runner.send(request);
    this.enter("running", statuses.running);
  }

  /** The last run may still be listing its heap, and a new worker gives its memory back. */
  protected clear(): void {
    this.runner.stop();
    this.output.clear();
    part("failures").replaceChildren();
  }

  private type(text: string, ends: boolean): void {
    this.line.value = "";
    this.output.add(text, false);
    this.runner.send({ kind: "input", text, ends });
  }

  protected enter(phase: Phase, status: string, failed = false): void {
    this.phase = phase;
    part("status").textContent = status;
    part("status").classList.toggle("error", failed);
    keepingFocus(button(phase === "paused" ? "step" : "run"), () => this.showControls());
    if (phase !== "running") this.output.draw();
    if (phase === "waiting") this.line.focus();
  }

  protected showControls(): void {
    button("stop").disabled = this.phase === "ended";
    // It stays while the program deals with a line, so that the next can be typed.
    if (this.phase !== "running") part("typing").hidden = this.phase !== "waiting";
  }

  /** On a small screen they would be out of sight. */
  protected revealFailures(): void {
    part("failures").scrollIntoView({ block: "nearest" });
  }

  protected hear(reply: Reply): void {
    if (reply.kind === "output") this.output.add(reply.text, reply.isCut);
    if (reply.kind === "phase") this.enter(reply.phase, statuses[reply.phase]);
    if (reply.kind === "ended") this.enter("ended", reply.verdict, reply.failed);
    if (reply.kind === "broken") {
      this.runner.stop();
      this.enter("ended", `The browser could not go on: ${reply.message}`, true);
    }
  }
}
