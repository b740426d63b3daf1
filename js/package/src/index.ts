// All that the package exports. Every later release keeps to it.
export type { JobSettings, Program, RunStatus } from "./job.js";
export { type CompileSettings, type Library, StartError, type StartSettings, load } from "./library.js";
export type { Machine } from "./machine.js";
export { type RunResult, type RunSettings, run } from "./run.js";
export type * from "./types.js";
