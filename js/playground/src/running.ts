// The debugger's controls, and the machine that they show.
import { Console } from "./console";
import { button, element, keepingFocus, part } from "./dom";
import type { Editor } from "./editor";
import { Grid } from "./grid";
import type { Program } from "./languages";
import { listMeanings, listProblems } from "./panels";
import type { Controls, Reply, Snapshot } from "./protocol";
import { showNoState, showState } from "./state";
import { inPageTerms } from "./terms";

const speeds = [1, 2, 5, 10, 20, 50, 200, 1000, 10_000, Infinity];

export class Running extends Console {
  private readonly grid: Grid;
  private readonly speed = element("speed", HTMLInputElement);

  constructor(
    private readonly editor: Editor,
    private readonly program: () => Program,
    private readonly onStart: () => void,
  ) {
    super();
    this.grid = new Grid(editor);
    button("run").onclick = () => this.start(false);
    button("step").onclick = () => (this.phase === "ended" ? this.start(true) : this.runner.send({ kind: "step" }));
    button("continue").onclick = () => this.runner.send({ kind: this.phase === "paused" ? "continue" : "pause" });
    button("mark").onclick = () => editor.toggleBreakpoint();
    button("unmark").onclick = () => editor.clearBreakpoints();
    this.speed.max = this.speed.value = String(speeds.length - 1);
    this.speed.oninput = () => this.sendControls();
    this.sendControls();
  }

  private get controls(): Controls {
    return { breakpoints: this.editor.breakpoints, stepsPerSecond: speeds[this.speed.valueAsNumber] ?? Infinity };
  }

  sendControls(): void {
    const controls = this.controls;
    const rate = controls.stepsPerSecond === Infinity ? "full" : `${controls.stepsPerSecond}/s`;
    part("rate").textContent = rate;
    this.speed.setAttribute("aria-valuetext", rate);
    keepingFocus(button("mark"), () => (button("unmark").hidden = !controls.breakpoints.length));
    button("unmark").textContent = `Clear ${controls.breakpoints.length}`;
    this.grid.markBreakpoints();
    if (this.phase !== "ended") this.runner.send({ kind: "controls", controls });
    this.forgetOutdatedState();
  }

  start(paused: boolean): void {
    this.onStart();
    const { language, code, options, input, stack, bytecode } = this.program();
    const source = bytecode ?? { language: language.name, code, options };
    this.begin({ kind: "start", source, given: { input, stack }, controls: this.controls, paused });
    if (!paused) part("output").scrollIntoView({ block: "nearest" });
  }

  /** For another program. */
  reset(): void {
    this.clear();
    this.enter("ended", "");
  }

  /** After an edit, what is shown of the last run is no longer about the source. */
  outdate(): void {
    this.stop("Stopped, because the source changed.");
    this.runner.stop();
    this.editor.point(undefined);
    part("machine").hidden = true;
  }

  protected override clear(): void {
    super.clear();
    this.editor.point(undefined);
    part("machine").hidden = true;
  }

  protected override showControls(): void {
    const { phase } = this;
    super.showControls();
    button("continue").disabled = phase === "ended" || phase === "waiting";
    button("continue").textContent = phase === "running" ? "Pause" : "Continue";
    this.forgetOutdatedState();
    if (phase !== "ended") return;
    // A run that ends by itself sends its last state afterwards.
    part("machine").hidden = true;
    this.editor.point(undefined);
    document.body.classList.remove("stepping");
  }

  /** At full speed no state is sent. The panel keeps its place, since a breakpoint may come at once. */
  private forgetOutdatedState(): void {
    if (this.phase !== "running" || this.controls.stepsPerSecond !== Infinity) return;
    showNoState("Pause to see the machine.");
    part("codebox").hidden = true;
    this.editor.point(undefined);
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
    if (span) listMeanings(this.editor.spans, span.from + 1);
    if (isOver) return this.grid.revealPointer();
    // On a phone this brings the controls, the machine and the output onto one screen.
    if (!document.body.classList.contains("stepping")) {
      document.body.classList.add("stepping");
      button("step").closest(".card")?.scrollIntoView({ block: "start" });
    }
    this.editor.point(position);
    this.grid.revealPointer();
  }

  protected override hear(reply: Reply): void {
    super.hear(reply);
    if (reply.kind === "snapshot") {
      if (reply.isFirst) this.grid.begin(reply.snapshot.codebox, reply.snapshot.position);
      if (reply.isShown) this.show(reply.snapshot);
    }
    if (reply.kind === "ended") {
      listProblems(part("failures"), reply.diagnostics.map(inPageTerms), (position) => this.editor.goTo(position));
      this.editor.point(reply.diagnostics.findLast(({ severity }) => severity === "error"));
      if (reply.failed) this.revealFailures();
    }
  }
}
