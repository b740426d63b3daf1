// A whole run, from its source to its end, on whichever thread.
import { placeless } from "./exports.js";
import { type Library, StartError, type StartSettings } from "./library.js";
import type { Machine } from "./machine.js";
import type { Bytes, Diagnostic, Status } from "./types.js";

export type Program =
  | {
      /** A name that `esoc --lang` takes. */
      language: string;
      source: Bytes;
      /** Spelt as for esoc, such as "--classic". */
      options?: readonly string[];
      bytecode?: undefined;
    }
  | { /** The contents of an .ebc file. */ bytecode: Uint8Array };

export interface JobSettings extends StartSettings {
  /** All of it. The default is what the bytecode stores, or none. */
  input?: Bytes;
  /** The initial stack, bottom first. A string pushes each of its characters. It replaces what the bytecode stores. */
  stack?: readonly (number | bigint | string)[];
  /** In units of work. Unlike a limit of time, it gives the same verdict on every run. */
  maxWork?: number;
  /** In bytes. The default is 256 MiB. */
  maxOutput?: number;
}

export type RunStatus = "ok" | "error" | "invalid" | "memory-limit" | "work-limit" | "output-limit" | "time-limit";

/** @internal */
export type Job = Program & JobSettings;

/** @internal What a slice has to tell. Only the last has a status. */
export interface Progress {
  status?: RunStatus;
  output: Uint8Array<ArrayBuffer>;
  diagnostics: Diagnostic[];
  work: number;
  peakMemory: number;
}

/** A few milliseconds. No slice starts an operation that it cannot pay for, but the last of those that pay for one. */
const workAtOnce = 1_000_000;

const ending = (status: Status): RunStatus =>
  status === "paused" || status === "needs-input" || status === "breakpoint" ? "work-limit" : status;

function prepare(machine: Machine, { stack, input }: Job): void {
  // The empty text pushes nothing, but replaces a stored stack.
  for (const value of stack ? ["", ...stack] : []) {
    const status = typeof value === "string" ? machine.pushText(value) : machine.pushNumber(value);
    if (status === "invalid")
      throw new StartError(status, `the initial stack has ${String(value)}, which is no number of this language`);
  }
  if (input !== undefined) machine.giveInput(input);
  machine.endInput();
}

/** @internal Ending it early frees the machine. */
export function* slicesOf(library: Library, job: Job): Generator<Progress, void> {
  const { maxWork = Infinity, maxOutput = 256 << 20 } = job;
  const nothing = { output: new Uint8Array(), work: 0, peakMemory: 0 };
  const { status, bytes, diagnostics } = job.bytecode
    ? ({ status: "ok", bytes: job.bytecode, diagnostics: [] } as const)
    : library.compile(job.language, job.source, job);
  if (status !== "ok") {
    yield { ...nothing, status: ending(status), diagnostics };
    return;
  }
  let machine: Machine | undefined;
  try {
    machine = library.start(bytes, job);
    prepare(machine, job);
    for (let room = maxOutput, end: RunStatus | undefined; !end;) {
      const stop = machine.run(Math.min(maxWork - machine.work, workAtOnce));
      const output = machine.takeOutput();
      if (output.length > room) end = "output-limit";
      else if (stop !== "paused" || machine.work >= maxWork) end = ending(stop);
      const { work, peakMemory } = machine;
      yield {
        status: end,
        output: output.subarray(0, room),
        diagnostics: [...diagnostics, ...machine.diagnostics],
        work,
        peakMemory,
      };
      room -= output.length;
    }
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    yield { ...nothing, status: ending(error.status), diagnostics: [...diagnostics, placeless(error.message)] };
  } finally {
    machine?.free();
  }
}
