// The common case. Most runs end within one slice, which is done at once on the caller's thread. Any other starts
// again in a worker, with the same seed, where even one operation on huge numbers can be broken off.
import { host } from "#host";
import type { Thread } from "./host.js";
import { type Job, type JobSettings, type Program, type Progress, type RunStatus, slicesOf } from "./job.js";
import { type Library, load, loadModule, randomSeed } from "./library.js";
import type { Diagnostic } from "./types.js";
import { textOf } from "./wasm.js";

export interface RunSettings extends JobSettings {
  /** In seconds on the clock, as for `esovm --time-limit`. */
  timeLimit?: number;
  /** Ends the run, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Gets the output in pieces as it comes. */
  onOutput?: (bytes: Uint8Array) => void;
}

export interface RunResult {
  status: RunStatus;
  /** What the commands would exit with: 0, 1 for "error", 2 for "invalid", and 3 for a limit. */
  exitCode: number;
  /** As UTF-8. */
  output: string;
  /** The same, as it was written. */
  outputBytes: Uint8Array<ArrayBuffer>;
  /** The compiler's, and then the run's. An error that ended the run is the last. */
  diagnostics: Diagnostic[];
  work: number;
  peakMemory: number;
}

/** Larger ones could take too long to compile, or to copy in. */
const smallProgram = 32 << 10;
const smallInput = 1 << 20;

/** WebAssembly never gives memory back, so a worker that has used more than this is not kept. */
const mostMemoryKept = 16 << 20;
const longestHold = 10;
const longestTimer = 2 ** 31 - 1;

const exitCodes: Partial<Record<RunStatus, number>> = { ok: 0, error: 1, invalid: 2 };

let idleThread: Thread | undefined;
let lastBreak = performance.now();
let presentBreak: Promise<void> | undefined;

/** Promises alone never give the event loop a turn. */
function takeBreak(): Promise<void> {
  return (presentBreak ??= new Promise((resolve) =>
    setTimeout(() => {
      presentBreak = undefined;
      lastBreak = performance.now();
      resolve();
    }),
  ));
}

const needsBreak = (): boolean => performance.now() - lastBreak > longestHold;

function tryAtOnce(library: Library, job: Job): Progress | undefined {
  const stackSize = (job.stack ?? []).reduce<number>((sum, value) => sum + String(value).length, 0);
  if ((job.bytecode ?? job.source).length + stackSize > smallProgram || (job.input?.length ?? 0) > smallInput)
    return undefined;
  const [first] = slicesOf(library, job);
  return first?.status && first;
}

/** Resolves to false if there can be no worker here, as on a page that has this script from another origin. */
function runApart(
  module: WebAssembly.Module,
  job: Job,
  hear: (progress: Progress) => void,
  stop: AbortSignal,
): Promise<boolean> {
  let thread: Thread;
  try {
    thread = idleThread ?? host.startThread();
    idleThread = undefined;
  } catch {
    return Promise.resolve(false);
  }
  let isKept = false;
  let hasSpoken = false;
  return new Promise<boolean>((resolve, reject) => {
    stop.onabort = () => resolve(true);
    thread.listen(
      (message) => {
        const progress = message as Progress | { failure: string };
        hasSpoken = true;
        if ("failure" in progress) {
          reject(new Error(progress.failure));
          return;
        }
        if (!stop.aborted) hear(progress);
        isKept = !!progress.status && progress.peakMemory < mostMemoryKept;
        if (progress.status) resolve(true);
      },
      (error) => (hasSpoken ? reject(new Error(String(error))) : resolve(false)),
    );
    thread.send({ module, job });
  }).finally(() => {
    thread.listen();
    if (isKept && !idleThread) idleThread = thread;
    else thread.end();
  });
}

async function runHere(
  library: Library,
  job: Job,
  hear: (progress: Progress) => void,
  stop: AbortSignal,
): Promise<void> {
  for (const progress of slicesOf(library, job)) {
    hear(progress);
    while (!progress.status && needsBreak()) await takeBreak();
    if (stop.aborted) return;
  }
}

function resultOf(pieces: Uint8Array[], last: Progress | undefined): RunResult {
  const { status = "time-limit", diagnostics = [], work = 0, peakMemory = 0 } = last ?? {};
  const outputBytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((at, piece) => (outputBytes.set(piece, at), at + piece.length), 0);
  return {
    status,
    exitCode: exitCodes[status] ?? 3,
    output: textOf(outputBytes),
    outputBytes,
    diagnostics,
    work,
    peakMemory,
  };
}

function check(request: Program & RunSettings): void {
  const isBytes = (value: unknown): boolean => typeof value === "string" || value instanceof Uint8Array;
  if (
    !(request.bytecode ? request.bytecode instanceof Uint8Array : isBytes(request.source) && isBytes(request.language))
  )
    throw new TypeError("run needs a language and a source, or bytecode as a Uint8Array");
  if (!isBytes(request.input ?? "")) throw new TypeError("input must be a string or a Uint8Array");
  for (const name of ["maxMemory", "maxWork", "maxOutput", "timeLimit"] as const)
    if (!((request[name] ?? 0) >= 0)) throw new RangeError(`${name} must be a number, 0 or more`);
}

/** Compiles a source or takes bytecode, and runs it to its end. A fault of the program is a status, and does not reject. */
export async function run(request: Program & RunSettings): Promise<RunResult> {
  check(request);
  const { timeLimit = Infinity, signal, onOutput, ...rest } = request;
  const job = { ...rest, seed: rest.seed ?? randomSeed() };
  const [library, module] = [await load(), await loadModule()];
  while (needsBreak()) await takeBreak();
  signal?.throwIfAborted();

  const pieces: Uint8Array[] = [];
  const stop = new AbortController();
  const state: { last?: Progress; thrown?: { error: unknown } } = {};
  const abort = (): void => stop.abort();
  const hear = (progress: Progress): void => {
    state.last = progress;
    if (!progress.output.length) return;
    pieces.push(progress.output);
    try {
      onOutput?.(progress.output);
    } catch (error) {
      state.thrown = { error };
      abort();
    }
  };

  const whole = tryAtOnce(library, job);
  if (whole) {
    hear(whole);
  } else {
    const timer = timeLimit * 1000 < longestTimer ? setTimeout(abort, timeLimit * 1000) : undefined;
    signal?.addEventListener("abort", abort);
    try {
      if (!(await runApart(module, job, hear, stop.signal))) await runHere(library, job, hear, stop.signal);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
    signal?.throwIfAborted();
  }
  if (state.thrown) throw state.thrown.error;
  return resultOf(pieces, state.last);
}
