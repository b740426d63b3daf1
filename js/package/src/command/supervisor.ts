// The main thread's half of a command: see protocol.ts.
import { openSync } from "node:fs";
import { constants } from "node:os";
import type { Readable } from "node:stream";
import { ReadStream, isatty } from "node:tty";
import { MessageChannel, Worker } from "node:worker_threads";
import {
  type CommandName,
  type Reply,
  type Request,
  type Setup,
  Shared,
  closedPipeSignal,
  codeOf,
  terminalDescriptor,
  timerSignal,
} from "./protocol.js";

/** A worker that takes no signal for this long is inside one operation on huge numbers, and has no output left to save. */
const patienceMilliseconds = 500;
const longestTimer = 2 ** 31 - 1;

const isWindows = process.platform === "win32";
const endings: NodeJS.Signals[] = isWindows
  ? ["SIGINT", "SIGBREAK", "SIGHUP"]
  : ["SIGINT", "SIGTERM", "SIGHUP", "SIGXCPU"];
/** The native commands do not catch these, and neither does the worker. */
const otherEndings: NodeJS.Signals[] = isWindows ? [] : ["SIGQUIT", "SIGUSR2", "SIGALRM", "SIGVTALRM"];

/** Node.js forgets that nohup had it ignore SIGHUP. But nohup also leaves no standard stream on the terminal. */
const ignoresHangUp = !isWindows && ![0, 1, 2].some(isatty);
const shared = new Int32Array(new SharedArrayBuffer(Shared.Count * Int32Array.BYTES_PER_ELEMENT));

let terminal: Readable | undefined;
let isCatching = false;
const streamsInUse = new Set<object>([process.stdout, process.stderr]);
let timer: NodeJS.Timeout | undefined;
let patience: NodeJS.Timeout | undefined;
let lastResort = { message: "", status: 1 };

function wakeWorker(): void {
  Atomics.add(shared, Shared.Events, 1);
  Atomics.notify(shared, Shared.Events);
}

function endBy(signal: number): never {
  for (const name of [...endings, ...otherEndings]) process.removeAllListeners(name);
  // Node.js makes its pipes non-blocking, for every process that shares them, and undoes that only when it exits.
  for (const stream of streamsInUse)
    (stream as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true);
  // Node.js ignores SIGPIPE, and Windows has no signals, so there the status is the one that a POSIX shell would show.
  if (signal !== closedPipeSignal && !isWindows) process.kill(process.pid, signal);
  process.exit(128 + (signal === closedPipeSignal ? 13 : signal));
}

function raise(signal: number): void {
  Atomics.store(shared, Shared.Signal, signal);
  wakeWorker();
  clearTimeout(patience);
  patience = setTimeout(() => {
    if (!Atomics.load(shared, Shared.Signal) || Atomics.load(shared, Shared.IsSaving)) return;
    if (signal !== timerSignal) endBy(signal);
    process.stderr.write(lastResort.message);
    process.exit(lastResort.status);
  }, patienceMilliseconds);
}

function onEnding(name: NodeJS.Signals): void {
  if (name === "SIGHUP" && ignoresHangUp) return;
  (isCatching && endings.includes(name) ? raise : endBy)(constants.signals[name]);
}

/** As the native commands read Windows' console: a line ends in a line feed alone, and Ctrl-Z starts the end of the input. */
const fromConsole = (line: Buffer): Uint8Array =>
  line[0] === 0x1a ? new Uint8Array() : Uint8Array.from(line).filter((byte) => byte !== 0x0d);

/** The stream is paused between reads, so that it takes nothing that is typed for another. */
function read(stream: Readable): Promise<Reply> {
  streamsInUse.add(stream);
  if (stream.readableEnded) return Promise.resolve({});
  return new Promise((resolve) => {
    const finish = (reply: Reply): void => {
      stream.pause().off("data", onData).off("end", onEnd).off("error", onError);
      resolve(reply);
    };
    const onData = (bytes: Buffer): void =>
      finish({ bytes: isWindows && stream instanceof ReadStream ? fromConsole(bytes) : Uint8Array.from(bytes) });
    const onEnd = (): void => finish({});
    const onError = (error: unknown): void => finish({ code: codeOf(error) });
    stream.on("data", onData).on("end", onEnd).on("error", onError).resume();
  });
}

function obey(request: Request): Promise<Reply> | undefined {
  switch (request.kind) {
    case "read":
      return read(request.descriptor === terminalDescriptor && terminal ? terminal : process.stdin);
    case "write": {
      const stream = request.descriptor === 1 ? process.stdout : process.stderr;
      return new Promise((resolve) =>
        stream.write(request.bytes, (error) => resolve(error ? { code: codeOf(error) } : {})),
      );
    }
    case "open-terminal":
      terminal = new ReadStream(openSync(isWindows ? "\\\\.\\CONIN$" : "/dev/tty", "r+"));
      return;
    case "catch-signals":
      isCatching = true;
      return;
    case "timer":
      clearTimeout(timer);
      if (request.milliseconds < longestTimer) timer = setTimeout(() => raise(timerSignal), request.milliseconds);
      return;
    case "last-resort":
      lastResort = request;
      return;
    case "exit":
      return process.exit(request.status);
    case "end-by":
      return endBy(request.signal);
  }
}

export function supervise(command: CommandName): void {
  for (const name of [...endings, ...otherEndings]) process.on(name, onEnding);
  const { port1, port2 } = new MessageChannel();
  const { isTTY, rows, columns } = process.stderr;
  const setup: Setup = {
    command,
    words: process.argv.slice(2),
    shared,
    port: port2,
    screen: isTTY ? { rows, columns } : undefined,
  };
  new Worker(new URL("./command-worker.js", import.meta.url), {
    workerData: setup,
    transferList: [port2],
    execArgv: [],
  });
  // A failed write is reported to the worker that asked for it.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  port1.on("message", ({ id, request }: { id: number; request: Request }) => {
    void new Promise<Reply | undefined>((resolve) => resolve(obey(request)))
      .catch((error: unknown) => ({ code: codeOf(error) }))
      .then((reply = {}) => {
        port1.postMessage({ id, reply });
        wakeWorker();
      });
  });
}
