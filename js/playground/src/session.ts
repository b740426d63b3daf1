// One run of a program, inside a worker. It goes in slices, between which it hears from the page.
import type { Diagnostic, Library, Machine, Status } from "esovm";
import { placeless } from "../../package/src/exports";
import { compile, start } from "./compile";
import { give } from "./given";
import { type Controls, type Reply, type Request, memoryLimit, outputLimit, outputShown } from "./protocol";
import { machineBeforeExhaustion } from "./replay";

const sliceMilliseconds = 25;
const workAtOnce = 200_000;
const mostListed = 200;
const mostCells = 4000;

type Typed = Extract<Request, { kind: "input" }>;
type Start = Extract<Request, { kind: "start" }>;

function giveTyped(machine: Machine, { text, ends }: Typed): void {
  machine.giveInput(text);
  if (ends) machine.endInput();
}

export class Session {
  private machine: Machine | undefined;
  private controls: Controls;
  private mode: "running" | "paused" | "stepping";
  private isWaiting = false;
  private standsAtStart = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly wakeUp = new MessageChannel();
  private isWaking = false;
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private written = 0;
  private milliseconds = 0;
  /** What a replay needs. */
  private readonly seed = Math.floor(Math.random() * 2 ** 53);
  private readonly typed: Typed[] = [];
  private workDone = 0;

  constructor(
    private readonly library: Library,
    private readonly request: Start,
    private readonly reply: (reply: Reply) => void,
  ) {
    const { controls, paused } = request;
    this.controls = controls;
    this.mode = paused ? "paused" : "running";
    this.wakeUp.port1.onmessage = () => {
      this.isWaking = false;
      this.slice();
    };
    this.machine = this.prepare();
    if (!this.machine) return;
    const { line, column } = this.machine.position;
    // A step goes on from where it is, so it would miss a breakpoint on the first instruction.
    const places = this.machine.setBreakpoints(controls.breakpoints);
    if (places.some((place) => place.line === line && [0, column].includes(place.column))) this.mode = "paused";
    this.standsAtStart = this.mode === "paused";
    this.sendSnapshot(true, this.mode === "paused" || controls.stepsPerSecond !== Infinity);
    this.reply({ kind: "phase", phase: this.mode });
    this.schedule(1000 / controls.stepsPerSecond);
  }

  /** The VM optimises as it runs, so a source loses little by being compiled for debugging. */
  private prepare(): Machine | undefined {
    const { library } = this;
    const { source, given } = this.request;
    const compiled = source instanceof Uint8Array ? undefined : compile(library, source, "-O0", "-g");
    if (compiled && compiled.status !== "ok") {
      this.end("It does not compile.", compiled.diagnostics);
      return undefined;
    }
    const machine = start(library, compiled?.bytes ?? (source as Uint8Array), this.seed);
    const problem =
      typeof machine === "string"
        ? machine
        : give(machine, given, compiled ? [] : library.stored(source as Uint8Array));
    if (typeof machine === "string" || problem) {
      this.end("It could not start.", [placeless(problem ?? "")]);
      return undefined;
    }
    // Before the first run, this has ><> count its spaces and arrows.
    machine.setBreakpoints([]);
    for (const typed of this.typed) giveTyped(machine, typed);
    return machine;
  }

  hear(request: Request): void {
    if (!this.machine) return;
    if (request.kind === "controls") {
      if (JSON.stringify(request.controls.breakpoints) !== JSON.stringify(this.controls.breakpoints))
        this.machine.setBreakpoints(request.controls.breakpoints);
      this.controls = request.controls;
    }
    if (request.kind === "input") {
      this.typed.push(request);
      giveTyped(this.machine, request);
      this.isWaiting = false;
    }
    if (request.kind === "step") this.mode = "stepping";
    if (request.kind === "continue") this.mode = "running";
    if (request.kind === "pause") {
      this.mode = "paused";
      this.sendSnapshot();
    }
    if (!this.isWaiting && this.mode !== "stepping") this.reply({ kind: "phase", phase: this.mode });
    this.schedule(0);
  }

  close(): void {
    clearTimeout(this.timer);
    this.wakeUp.port1.close();
    this.machine?.free();
    this.machine = undefined;
  }

  /** A message comes sooner than a timer, which browsers hold back for some milliseconds. */
  private schedule(delay: number): void {
    clearTimeout(this.timer);
    if (this.mode === "paused" || this.isWaiting || this.isWaking) return;
    this.isWaking = !delay;
    if (delay) this.timer = setTimeout(() => this.slice(), delay);
    else this.wakeUp.port2.postMessage(null);
  }

  private advance(machine: Machine, count: number): Status {
    // A run from the very start would stop again at the breakpoint that it stands on.
    const isFast = this.mode === "running" && count === Infinity && !this.standsAtStart;
    if (this.standsAtStart) count = 1;
    this.standsAtStart = false;
    let status = isFast ? machine.run(workAtOnce) : machine.step();
    while (!isFast && status === "paused" && this.mode === "running" && --count > 0) status = machine.step();
    if (status === "breakpoint" || (status === "paused" && this.mode === "stepping")) this.mode = "paused";
    return status === "breakpoint" ? "paused" : status;
  }

  private slice(): void {
    const machine = this.machine;
    if (!machine || this.mode === "paused" || this.isWaiting) return;
    const rate = this.controls.stepsPerSecond;
    const count = Math.ceil((rate * sliceMilliseconds) / 1000);
    const began = performance.now();
    let status: Status;
    let text = "";
    do {
      this.workDone = machine.work;
      status = this.advance(machine, count);
      const bytes = machine.takeOutput();
      this.written += bytes.length;
      text += this.decoder.decode(bytes, { stream: status === "paused" || status === "needs-input" });
    } while (
      status === "paused" &&
      rate === Infinity &&
      this.goesOn() &&
      performance.now() - began < sliceMilliseconds
    );
    this.milliseconds += performance.now() - began;
    if (text) this.reply({ kind: "output", text: text.slice(-outputShown), isCut: text.length > outputShown });

    if (this.written > outputLimit) {
      this.end(`Stopped at the limit of ${outputLimit >> 20} MiB of output.`, []);
    } else if (status === "paused" || status === "needs-input") {
      this.isWaiting = status === "needs-input";
      if (rate !== Infinity || !this.goesOn()) this.sendSnapshot();
      if (!this.goesOn()) this.reply({ kind: "phase", phase: this.isWaiting ? "waiting" : "paused" });
      this.schedule(rate === Infinity ? 0 : (1000 * count) / rate);
    } else {
      this.finish(machine, status);
    }
  }

  private goesOn(): boolean {
    return this.mode === "running" && !this.isWaiting && this.written <= outputLimit;
  }

  private finish(machine: Machine, status: Status): void {
    const time =
      this.milliseconds < 1000 ? `${Math.ceil(this.milliseconds)} ms` : `${(this.milliseconds / 1000).toFixed(2)} s`;
    if (status === "ok") this.end(`Finished in ${time}.`, machine.diagnostics, false);
    else if (status === "memory-limit") this.endAtMemoryLimit(machine);
    else this.end("It stopped with an error.", machine.diagnostics);
  }

  /** The verdict comes at once, and again when its place has been found. */
  private endAtMemoryLimit({ diagnostics }: Machine): void {
    const verdict = `Stopped at the memory limit of ${memoryLimit >> 20} MiB.`;
    this.end(verdict, diagnostics);
    this.machine = machineBeforeExhaustion(() => this.prepare(), this.workDone - 2 * workAtOnce);
    const position = this.machine?.position;
    this.end(
      verdict,
      diagnostics.map((said) => (said.severity === "error" ? { ...said, ...position } : said)),
    );
  }

  /** The verdict goes first, since listing a large heap takes a while. */
  private end(verdict: string, diagnostics: Diagnostic[], failed = true): void {
    this.reply({ kind: "ended", verdict, failed, diagnostics });
    this.sendSnapshot();
    this.close();
  }

  private sendSnapshot(isFirst = false, isShown = true): void {
    const machine = this.machine;
    const [stacks, registers, variables, heap, codebox, calls] = (
      ["stacks", "registers", "variables", "heap", "codebox", "calls"] as const
    ).map((part) => machine?.inspect(part, { maxItems: part === "codebox" ? mostCells : mostListed, maxDigits: 200 }));
    if (machine && stacks && registers && variables && heap && codebox && calls)
      this.reply({
        kind: "snapshot",
        isFirst,
        isShown,
        snapshot: { position: machine.position, stacks, registers, variables, heap, codebox, calls },
      });
  }
}
