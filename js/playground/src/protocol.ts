// What the page and its workers say to each other.
import type { Bytes, Compiled, Diagnostic, Listing, Position } from "esovm";

export const memoryLimit = 256 << 20;
export const outputLimit = 256 << 20;

/** The page shows so many characters from the end of the output. */
export const outputShown = 100_000;

export interface Snapshot {
  position: Position;
  stacks: Listing;
  registers: Listing;
  variables: Listing;
  heap: Listing;
  codebox: Listing;
  calls: Listing;
}

export interface Source {
  language: string;
  code: Bytes;
  options: string[];
}

/** What the two boxes hold. */
export interface Given {
  stack: string;
  input: string;
}

/** What bytecode stores, for showing. */
export type Description = Partial<Given & { about: string }>;

export type Answer = Compiled & { description?: Description };

/** Column 0 stands for a whole line. */
export interface Controls {
  breakpoints: Position[];
  stepsPerSecond: number;
}

/** Bytecode may stand in for a source. To compile it is to verify and describe it, or to store what is given. */
export type Request =
  | { kind: "load"; wasm: ArrayBuffer }
  | { kind: "compile"; id: number; source: Source | Uint8Array; given?: Given }
  | { kind: "start"; source: Source | Uint8Array; given: Given; controls: Controls; paused: boolean }
  | { kind: "controls"; controls: Controls }
  | { kind: "input"; text: string; ends: boolean }
  | { kind: "step" | "continue" | "pause" };

export type Phase = "running" | "paused" | "waiting" | "ended";

export type Reply =
  | { kind: "answer"; id: number; answer: Answer }
  | { kind: "output"; text: string; isCut: boolean }
  | { kind: "snapshot"; snapshot: Snapshot; isFirst: boolean; isShown: boolean }
  | { kind: "phase"; phase: Exclude<Phase, "ended"> }
  | { kind: "ended"; verdict: string; failed: boolean; diagnostics: Diagnostic[] }
  | { kind: "broken"; message: string };
