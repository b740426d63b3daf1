// One run of a program, inside a worker. It goes in slices, between which it hears from the page.
import type { Diagnostic, Library, Machine, Position, Status } from "esovm";
import { compile, placeless, start } from "./compile";
import { type Controls, type Reply, type Request, memoryLimit, outputLimit, outputShown } from "./protocol";

const sliceMilliseconds = 25;
const workAtOnce = 200_000;
const stepsAtOnce = 500;
const mostListed = 200;
const mostCells = 4000;

type Start = Extract<Request, { kind: "start" }>;

/** Numbers, and text in double quotes, as esovm's -v and -s take them. Returns what is wrong, if anything. */
function fillStack(machine: Machine, stack: string): string | undefined {
  for (const [word, text] of stack.matchAll(/"([^"]*)"|[^\s,]+/g)) {
    if ((text === undefined ? machine.pushNumber(word) : machine.pushText(text)) !== "ok")
      return `the initial stack has ${word.slice(0, 40)}, which is no number of this language; put text in double quotes`;
  }
  return undefined;
}

export class Session {
  private machine: Machine | undefined;
  private controls: Controls;
  private mode: "running" | "paused" | "stepping";
  private isWaiting = false;
  private previous: Position = { line: 0, column: 0 };
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly wakeUp = new MessageChannel();
  private isWaking = false;
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private written = 0;
  private milliseconds = 0;

  constructor(
    library: Library,
    request: Start,
    private readonly reply: (reply: Reply) => void,
  ) {
    const { source, controls, paused } = request;
    this.controls = controls;
    this.mode = paused ? "paused" : "running";
    this.wakeUp.port1.onmessage = () => {
      this.isWaking = false;
      this.slice();
    };
    const isWatched = paused || !this.isAtFullSpeed();
    const compiled =
      source instanceof Uint8Array
        ? { status: "ok", bytes: source, diagnostics: [] }
        : compile(library, source, ...(isWatched ? ["-O0", "-g"] : []));
    if (compiled.status !== "ok") {
      this.end("It does not compile.", compiled.diagnostics);
      return;
    }
    const machine = start(library, compiled.bytes);
    if (typeof machine !== "string") this.machine = machine;
    const problem = typeof machine === "string" ? machine : fillStack(machine, request.stack);
    if (typeof machine === "string" || problem) {
      this.end("It could not start.", [placeless(problem ?? "")]);
      return;
    }
    if (request.input) {
      machine.giveInput(request.input);
      machine.endInput();
    }
    this.sendSnapshot(true, isWatched);
    if (this.isAtBreakpoint(machine)) this.mode = "paused";
    this.reply({ kind: "phase", phase: this.mode });
    this.schedule(isWatched ? 1000 / controls.stepsPerSecond : 0);
  }

  hear(request: Request): void {
    if (!this.machine) return;
    if (request.kind === "controls") this.controls = request.controls;
    if (request.kind === "input") {
      this.machine.giveInput(request.text);
      if (request.ends) this.machine.endInput();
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

  private isAtFullSpeed(): boolean {
    return this.controls.stepsPerSecond === Infinity && !this.controls.breakpoints.length;
  }

  /** A message comes sooner than a timer, which browsers hold back for some milliseconds. */
  private schedule(delay: number): void {
    clearTimeout(this.timer);
    if (this.mode === "paused" || this.isWaiting || this.isWaking) return;
    this.isWaking = !delay;
    if (delay) this.timer = setTimeout(() => this.slice(), delay);
    else this.wakeUp.port2.postMessage(null);
  }

  /** A line's breakpoint stops on coming to the line, or round to the same instruction. */
  private isAtBreakpoint(machine: Machine): boolean {
    if (!this.controls.breakpoints.length) return false;
    const { line, column } = machine.position;
    const isArriving = line !== this.previous.line || column === this.previous.column;
    if (isArriving) this.previous = { line, column };
    return this.controls.breakpoints.some(
      (point) => point.line === line && (point.column ? point.column === column : isArriving),
    );
  }

  private takeSteps(machine: Machine, count: number): Status {
    let status: Status = "paused";
    for (; count && status === "paused" && this.mode !== "paused"; count--) {
      status = machine.step();
      if (status === "paused" && (this.isAtBreakpoint(machine) || this.mode === "stepping")) this.mode = "paused";
    }
    return status;
  }

  private slice(): void {
    const machine = this.machine;
    if (!machine || this.mode === "paused" || this.isWaiting) return;
    const rate = this.controls.stepsPerSecond;
    const isFast = this.mode === "running" && this.isAtFullSpeed();
    const count = Math.ceil((rate * sliceMilliseconds) / 1000);
    const began = performance.now();
    let status: Status;
    let text = "";
    do {
      status = isFast ? machine.run(workAtOnce) : this.takeSteps(machine, Math.min(count, stepsAtOnce));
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
    else if (status === "memory-limit")
      this.end(`Stopped at the memory limit of ${memoryLimit >> 20} MiB.`, machine.diagnostics);
    else this.end("It stopped with an error.", machine.diagnostics);
  }

  /** The verdict goes first, since listing a large heap takes a while. */
  private end(verdict: string, diagnostics: Diagnostic[], failed = true): void {
    this.reply({ kind: "ended", verdict, failed, diagnostics });
    this.sendSnapshot();
    this.close();
  }

  private sendSnapshot(isFirst = false, isShown = true): void {
    const machine = this.machine;
    const [stacks, registers, variables, heap, codebox] = (
      ["stacks", "registers", "variables", "heap", "codebox"] as const
    ).map((part) => machine?.inspect(part, { maxItems: part === "codebox" ? mostCells : mostListed, maxLength: 400 }));
    if (machine && stacks && registers && variables && heap && codebox)
      this.reply({
        kind: "snapshot",
        isFirst,
        isShown,
        snapshot: { position: machine.position, stacks, registers, variables, heap, codebox },
      });
  }
}
