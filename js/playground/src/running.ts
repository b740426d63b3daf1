// The controls of a run, and all that shows it.
import { button, element, part } from "./dom";
import type { Editor } from "./editor";
import { Grid } from "./grid";
import type { Program } from "./languages";
import { OutputPanel } from "./output";
import { listMeanings, listProblems } from "./panels";
import type { Controls, Phase, Reply, Snapshot } from "./protocol";
import { showState } from "./state";
import { Runner } from "./workers";

const speeds = [1, 2, 5, 10, 20, 50, 200, 1000, 10_000, Infinity];
const statuses = { running: "Running…", paused: "Paused.", waiting: "Waiting for input." };

export class Running {
  private phase: Phase = "ended";
  private readonly runner = new Runner((reply) => this.hear(reply));
  private readonly output = new OutputPanel();
  private readonly grid = new Grid(() => this.sendControls());
  private readonly speed = element("speed", HTMLInputElement);
  private readonly line = element("line", HTMLInputElement);

  constructor(
    private readonly editor: Editor,
    private readonly program: () => Program,
  ) {
    button("run").onclick = () => this.start(false);
    button("stop").onclick = () => this.stop("Stopped.");
    button("step").onclick = () => (this.phase === "ended" ? this.start(true) : this.runner.send({ kind: "step" }));
    button("continue").onclick = () => this.runner.send({ kind: this.phase === "paused" ? "continue" : "pause" });
    button("mark").onclick = () => editor.toggleBreakpoint();
    button("end-input").onclick = () => this.type(this.line.value, true);
    part("typing").onsubmit = (event) => {
      event.preventDefault();
      this.type(`${this.line.value}\n`, false);
    };
    this.speed.max = this.speed.value = String(speeds.length - 1);
    this.speed.oninput = () => this.sendControls();
    this.sendControls();
  }

  private get controls(): Controls {
    return {
      breakpoints: [...this.editor.breakpoints, ...this.grid.breakpoints],
      stepsPerSecond: speeds[this.speed.valueAsNumber] ?? Infinity,
    };
  }

  sendControls(): void {
    const controls = this.controls;
    const rate = controls.stepsPerSecond === Infinity ? "full" : `${controls.stepsPerSecond}/s`;
    part("rate").textContent = rate;
    this.speed.setAttribute("aria-valuetext", rate);
    if (this.phase !== "ended") this.runner.send({ kind: "controls", controls });
  }

  start(paused: boolean): void {
    // The last run may still be listing its heap, and a new worker gives its memory back.
    this.runner.stop();
    this.clear();
    const { language, code, options, input, stack, bytecode } = this.program();
    this.runner.send({
      kind: "start",
      source: bytecode ?? { language: language.name, code, options },
      input,
      stack,
      controls: this.controls,
      paused,
    });
    this.enter("running", statuses.running);
    if (!paused) part("output").scrollIntoView({ block: "nearest" });
  }

  stop(status: string): void {
    if (this.phase === "ended") return;
    this.runner.stop();
    this.enter("ended", status);
  }

  /** For another program. */
  reset(): void {
    this.runner.stop();
    this.grid.forget();
    this.clear();
    this.enter("ended", "");
  }

  private clear(): void {
    this.output.clear();
    this.editor.point(undefined);
    part("failures").replaceChildren();
    part("machine").hidden = true;
  }

  private type(text: string, ends: boolean): void {
    this.line.value = "";
    this.runner.send({ kind: "input", text, ends });
  }

  private enter(phase: Phase, status: string, failed = false): void {
    const focused = document.activeElement;
    this.phase = phase;
    part("status").textContent = status;
    part("status").classList.toggle("error", failed);
    button("stop").disabled = phase === "ended";
    button("continue").disabled = phase === "ended" || phase === "waiting";
    button("continue").textContent = phase === "running" ? "Pause" : "Continue";
    // It stays while the program deals with a line, so that the next can be typed.
    if (phase !== "running") part("typing").hidden = phase !== "waiting";
    if (phase !== "running") this.output.draw();
    if (phase === "ended") this.editor.point(undefined);
    if (phase === "waiting") this.line.focus();
    else if (focused?.matches(":disabled, [hidden] *"))
      button(phase === "paused" ? "step" : "run").focus({ preventScroll: true });
  }

  private show(snapshot: Snapshot): void {
    const { position, codebox } = snapshot;
    const isOver = this.phase === "ended";
    const span = isOver ? undefined : this.editor.spanAt(position);
    part("machine").hidden = false;
    part("codebox").hidden = !codebox.items.length;
    // A cell may no longer hold what the source has.
    showState(snapshot, codebox.items.length ? "" : (span?.meaning ?? ""));
    if (codebox.items.length) this.grid.draw(codebox, position);
    if (!isOver) this.editor.point(position);
    if (span) listMeanings(this.editor.spans, span.from + 1);
  }

  private hear(reply: Reply): void {
    if (reply.kind === "output") this.output.add(reply.text, reply.isCut);
    if (reply.kind === "phase") this.enter(reply.phase, statuses[reply.phase]);
    if (reply.kind === "snapshot") {
      if (reply.isFirst) this.grid.begin(reply.snapshot.codebox, reply.snapshot.position);
      if (reply.isShown) this.show(reply.snapshot);
    }
    if (reply.kind === "ended") {
      this.enter("ended", reply.verdict, reply.failed);
      listProblems(part("failures"), reply.diagnostics, (position) => this.editor.goTo(position));
      this.editor.point(reply.diagnostics.findLast(({ severity }) => severity === "error"));
    }
    if (reply.kind === "broken") {
      this.runner.stop();
      this.enter("ended", `The browser could not go on: ${reply.message}`, true);
    }
  }
}
