// A command's C runs in a worker, where it can block. The main thread does for it what only an event loop can:
// signals, timers, and waiting on pipes and terminals.
import type { MessagePort } from "node:worker_threads";

export type CommandName = "esoc" | "esovm";

/** The words that the two threads share. */
export enum Shared {
  /** Counts replies and signals, so that the worker can sleep until there is one. */
  Events,
  /** The signal that the worker has yet to take, or 0. */
  Signal,
  /** While it is 1, the worker is saving a file, and must not be ended for being slow to take a signal. */
  IsSaving,
  Count,
}

/** As in system.h. */
export const timerSignal = -1;
export const closedPipeSignal = -2;

/** The descriptor of the terminal, where that is not standard input. */
export const terminalDescriptor = 1_000_000;

export interface Setup {
  command: CommandName;
  words: string[];
  shared: Int32Array;
  port: MessagePort;
  screen: { rows: number; columns: number } | undefined;
}

export type Request =
  | { kind: "read"; descriptor: number }
  | { kind: "write"; descriptor: number; bytes: Uint8Array }
  | { kind: "open-terminal" | "catch-signals" }
  | { kind: "timer"; milliseconds: number }
  | { kind: "last-resort"; message: string; status: number }
  | { kind: "exit"; status: number }
  | { kind: "end-by"; signal: number };

export interface Reply {
  /** No bytes are the end of the input. */
  bytes?: Uint8Array;
  /** Such as "EPIPE". */
  code?: string;
}

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "EIO";
