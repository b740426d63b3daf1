// The debug adapter. It runs the machine in slices, between which it hears from the editor.
import {
  DebugSession,
  Event,
  ExitedEvent,
  InitializedEvent,
  OutputEvent,
  StoppedEvent,
  TerminatedEvent,
} from "@vscode/debugadapter";
import type { DebugProtocol as Protocol } from "@vscode/debugprotocol";
import type { Library, Machine, Position, Status } from "esovm";
import { Sources, spell } from "./sources";
import { callsOf, framesOf, scopesOf, valueOf, variablesOf } from "./state";
import type { Program } from "./thread";

const [thread, sliceMilliseconds, workAtOnce, outputInSlice, outputLimit] = [1, 20, 100_000, 20_000, 4 << 20];

interface Launch extends Protocol.LaunchRequestArguments {
  input?: string;
  stack?: (number | string)[];
  stopOnEntry?: boolean;
}

/** A control would be invisible, or would be acted on, so it is shown as its picture. */
const visible = (text: string): string =>
  text.replace(/[^\P{Cc}\t\n]/gu, (control) =>
    String.fromCharCode(control < " " ? 0x2400 + control.charCodeAt(0) : 0xfffd),
  );

export class Adapter extends DebugSession {
  private readonly machine: Machine;
  private readonly sources: Sources;
  private readonly breakpoints = new Map<string, Position[]>();
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private launch: Launch = {};
  /** It goes on until a step leaves it in no more calls than this. At -1 it runs, and undefined is stopped. */
  private deepest: number | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private hasFailed = false;
  private written = 0;
  private warningsShown = 0;

  constructor(library: Library, program: Program) {
    super();
    this.machine = library.start(program.bytes);
    this.machine.setBreakpoints([]);
    this.sources = new Sources(program.parts);
  }

  private answer<Response extends Protocol.Response>(response: Response, body?: Response["body"]): void {
    this.sendResponse(Object.assign(response, { body }));
  }

  protected override initializeRequest(response: Protocol.InitializeResponse): void {
    this.answer(response, { supportsConfigurationDoneRequest: true, supportsExceptionInfoRequest: true });
  }

  /** Breakpoints are asked for only now, since a run without debugging has none. */
  protected override launchRequest(response: Protocol.LaunchResponse, launch: Launch): void {
    this.launch = launch;
    const refused = launch.stack?.some(
      (value) => (typeof value === "string" ? this.machine.pushText(value) : this.machine.pushNumber(value)) !== "ok",
    );
    if (refused)
      return this.sendErrorResponse(response, 1, "The initial stack has a number that this language does not have.");
    if (launch.input !== undefined) {
      this.machine.giveInput(launch.input);
      this.machine.endInput();
    }
    this.answer(response);
    this.sendEvent(new InitializedEvent());
  }

  protected override configurationDoneRequest(response: Protocol.ConfigurationDoneResponse): void {
    this.answer(response);
    if (this.launch.stopOnEntry && !this.launch.noDebug) this.halt("entry");
    else this.go(-1);
  }

  protected override setBreakPointsRequest(
    response: Protocol.SetBreakpointsResponse,
    { source, breakpoints = [] }: Protocol.SetBreakpointsArguments,
  ): void {
    const path = source.path ?? "";
    this.breakpoints.delete(path);
    const others = [...this.breakpoints.values()].flat();
    const asked = this.launch.noDebug ? [] : breakpoints.map((breakpoint) => this.sources.positionOf(path, breakpoint));
    const moved = this.machine.setBreakpoints([...asked, ...others]).slice(0, asked.length);
    this.breakpoints.set(path, moved);
    this.answer(response, {
      breakpoints: moved.map((position) => {
        const place = this.sources.placeOf(position);
        if (!place) return { verified: false, message: "No instruction of this program is here, or follows." };
        return { ...place, verified: true, column: position.column ? place.column : undefined };
      }),
    });
  }

  protected override threadsRequest(response: Protocol.ThreadsResponse): void {
    this.answer(response, { threads: [{ id: thread, name: "program" }] });
  }

  protected override stackTraceRequest(response: Protocol.StackTraceResponse): void {
    this.answer(response, { stackFrames: framesOf(this.machine, this.sources) });
  }

  protected override scopesRequest(response: Protocol.ScopesResponse): void {
    this.answer(response, { scopes: scopesOf(this.machine) });
  }

  protected override variablesRequest(
    response: Protocol.VariablesResponse,
    { variablesReference }: Protocol.VariablesArguments,
  ): void {
    this.answer(response, { variables: variablesOf(this.machine, variablesReference) });
  }

  protected override evaluateRequest(
    response: Protocol.EvaluateResponse,
    { expression }: Protocol.EvaluateArguments,
  ): void {
    const result = valueOf(this.machine, expression.trim());
    if (result !== undefined) return this.answer(response, { result, variablesReference: 0 });
    this.sendResponse({ ...response, success: false, message: "Give a name that Variables lists, such as top or &n." });
  }

  protected override exceptionInfoRequest(response: Protocol.ExceptionInfoResponse): void {
    this.answer(response, {
      exceptionId: "error",
      breakMode: "always",
      description: visible(this.machine.diagnostics.at(-1)?.message ?? ""),
    });
  }

  protected override continueRequest(response: Protocol.ContinueResponse): void {
    this.answer(response, {});
    this.go(-1);
  }

  protected override stepInRequest(response: Protocol.StepInResponse): void {
    this.answer(response);
    this.go(Infinity);
  }

  protected override nextRequest(response: Protocol.NextResponse): void {
    this.answer(response);
    this.go(this.machine.callDepth);
  }

  protected override stepOutRequest(response: Protocol.StepOutResponse): void {
    this.answer(response);
    this.go(this.machine.callDepth - 1);
  }

  protected override pauseRequest(response: Protocol.PauseResponse): void {
    this.answer(response);
    this.halt("pause");
  }

  /** "input" brings a typed line, or with none the end of the input. */
  protected override customRequest(
    command: string,
    response: Protocol.Response,
    { line }: { line?: string } = {},
  ): void {
    if (command !== "input") return this.sendErrorResponse(response, 2, "The request is not known.");
    if (line === undefined) this.machine.endInput();
    else this.machine.giveInput(`${line}\n`);
    this.answer(response);
    if (this.deepest !== undefined) this.go(this.deepest);
  }

  private go(deepest: number): void {
    if (this.hasFailed) return this.finish(1);
    this.deepest = deepest;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.slice(deepest));
  }

  private halt(reason: string): void {
    clearTimeout(this.timer);
    this.deepest = undefined;
    this.sendEvent(new StoppedEvent(reason, thread));
  }

  private finish(status: number): void {
    this.sendEvent(new ExitedEvent(status));
    this.sendEvent(new TerminatedEvent());
  }

  private slice(deepest: number): void {
    const { machine } = this;
    const end = performance.now() + sliceMilliseconds;
    let [status, text, hasArrived] = ["paused" as Status, "", false];
    while (status === "paused" && !hasArrived && performance.now() < end && text.length < outputInSlice) {
      status = deepest < 0 ? machine.run(workAtOnce) : machine.step();
      hasArrived = machine.callDepth <= deepest;
      text += this.decoder.decode(machine.takeOutput(), { stream: true });
    }
    this.show(text);
    if (status === "error") this.sendEvent(new OutputEvent(visible(callsOf(machine, this.sources)), "stderr"));
    if (status === "paused" && !hasArrived) this.go(deepest);
    else if (status === "paused" || status === "breakpoint") this.halt(status === "paused" ? "step" : status);
    else if (status === "needs-input") this.sendEvent(new Event("needsInput"));
    else if (status === "error" && !this.launch.noDebug) this.halt("exception");
    else this.finish({ ok: 0, error: 1, invalid: 2, "memory-limit": 3 }[status]);
    this.hasFailed = status === "error";
  }

  /** The editor keeps all that it is sent, so endless output is cut off. */
  private show(text: string): void {
    if (text && this.written < outputLimit) {
      this.written += text.length;
      this.sendEvent(new OutputEvent(visible(text), "stdout"));
      if (this.written >= outputLimit)
        this.sendEvent(new OutputEvent("\nThe rest of the output is not shown.\n", "stderr"));
    }
    const { diagnostics } = this.machine;
    for (const diagnostic of diagnostics.slice(this.warningsShown)) {
      const place = this.sources.placeOf(diagnostic);
      const where = place ? `${spell(place)}: ` : "";
      this.sendEvent(new OutputEvent(visible(`\n${where}${diagnostic.severity}: ${diagnostic.message}\n`), "stderr"));
    }
    this.warningsShown = diagnostics.length;
  }
}
