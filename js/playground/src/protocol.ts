// What the library gives, and what the page and its workers say to each other.

export enum Status {
  Ok,
  ProgramError,
  Invalid,
  NoMemory,
  IoError,
  Paused,
  NeedsInput,
  Stopped,
}

export const memoryLimit = 256 << 20;
export const outputLimit = 256 << 20;

/** The page shows so many characters from the end of the output. */
export const outputShown = 100_000;

/** From 1, the column in code points. Line 0 is no place. */
export interface Position {
  line: number;
  column: number;
}

export interface Diagnostic extends Position {
  severity: "error" | "warning" | "note";
  length: number;
  message: string;
}

export interface Span extends Position {
  role: "instruction" | "operand" | "label" | "comment";
  end: Position;
  meaning: string;
  detail: string;
}

export interface Compiled {
  status: Status;
  bytes: Uint8Array<ArrayBuffer>;
  diagnostics: Diagnostic[];
  spans: Span[];
}

export interface Listing {
  items: [place: string, value: string][];
  isCut: boolean;
}

export interface Snapshot {
  position: Position;
  stacks: Listing;
  registers: Listing;
  variables: Listing;
  heap: Listing;
  codebox: Listing;
}

export interface Source {
  language: string;
  code: string;
  options: string[];
}

/** Column 0 stands for a whole line. */
export interface Controls {
  breakpoints: Position[];
  stepsPerSecond: number;
}

export type Request =
  | { kind: "compile"; id: number; source: Source }
  | { kind: "start"; source: Source; input: string; stack: string; controls: Controls; paused: boolean }
  | { kind: "controls"; controls: Controls }
  | { kind: "input"; text: string; ends: boolean }
  | { kind: "step" | "continue" | "pause" };

export type Phase = "running" | "paused" | "waiting" | "ended";

export type Reply =
  | { kind: "compiled"; id: number; compiled: Compiled }
  | { kind: "output"; text: string; isCut: boolean }
  | { kind: "snapshot"; snapshot: Snapshot; isFirst: boolean; isShown: boolean }
  | { kind: "phase"; phase: Exclude<Phase, "ended"> }
  | { kind: "ended"; verdict: string; failed: boolean; diagnostics: Diagnostic[] }
  | { kind: "broken"; message: string };
