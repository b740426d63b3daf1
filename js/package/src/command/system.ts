// The functions of common/system/system.h, for the C to import. Their comments are there.
import { type BigIntStats, constants, fstatSync, openSync, readdirSync, realpathSync } from "node:fs";
import { constants as osConstants } from "node:os";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";
import { type Memory, type Runtime, bytesOf } from "../wasm.js";
import { ask, end, onSignal, poll, setup, sleep } from "./channel.js";
import * as files from "./files.js";
import { codeOf, terminalDescriptor, timerSignal } from "./protocol.js";

/** With common/system/node/glue.c. */
export interface CommandExports extends Runtime {
  _main(count: number, words: number): number;
  _node_set_errno(reason: number): void;
  _node_call_handler(handler: number, signal: number): void;
  _node_set_status(status: number, size: bigint, device: bigint, index: bigint, kind: number): void;
}

/** Thrown through the C, to run esovm in its place. */
export class Become extends Error {
  constructor(readonly words: string[]) {
    super();
  }
}

/** WASI's numbers, which Emscripten's C library uses. */
const errnos: Record<string, number | undefined> = {
  EACCES: 2,
  EBADF: 8,
  EEXIST: 20,
  EFBIG: 22,
  EINTR: 27,
  EINVAL: 28,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  ENAMETOOLONG: 37,
  ENOENT: 44,
  ENOSPC: 51,
  ENOSYS: 52,
  ENOTDIR: 54,
  EPERM: 63,
  EPIPE: 64,
  ECONNRESET: 64,
  EOF: 64,
  EROFS: 69,
};

const pathSize = 4096;
const isWindows = process.platform === "win32";
const nanoseconds = (milliseconds: number): bigint => BigInt(Math.round(milliseconds * 1e6));

/** `memory` is called only once the C runs. */
export function systemFor(memory: () => Memory<CommandExports>): WebAssembly.ModuleImports {
  const text = (pointer: number): string => memory().text(pointer);
  const view = (pointer: number, length: number): Uint8Array => memory().c.HEAPU8.subarray(pointer, pointer + length);
  const handlers = { timer: 0, ending: 0, interrupt: 0 };
  const kept = new Map<string, number>();
  let names: string[] = [];

  /** C's copy of a text that lasts. */
  function keep(value: string): number {
    if (!kept.has(value)) kept.set(value, memory().copy(value));
    return kept.get(value) ?? 0;
  }

  /** Turns a failure of the system into errno. */
  function attempt<Result>(failure: Result, job: () => Result): Result {
    try {
      return job();
    } catch (error) {
      if (!(error instanceof Error && "code" in error)) throw error;
      memory().c._node_set_errno(errnos[codeOf(error)] ?? errnos.EIO ?? 0);
      return failure;
    }
  }

  const succeeds = (job: () => void): boolean => attempt(false, () => (job(), true));

  function givePath(pointer: number, path: string): void {
    const bytes = bytesOf(`${isWindows ? path.replaceAll("\\", "/") : path}\0`);
    if (bytes.length > pathSize) files.check({ code: "ENAMETOOLONG" });
    view(pointer, pathSize).set(bytes);
  }

  function giveStatus(pointer: number, status: BigIntStats): void {
    memory().c._node_set_status(
      pointer,
      status.size,
      status.dev,
      status.ino,
      status.isFile() ? 1 : status.isDirectory() ? 2 : 0,
    );
  }

  onSignal((signal) => {
    const isInterrupt = signal === osConstants.signals.SIGINT;
    const handler = signal === timerSignal ? handlers.timer : (isInterrupt && handlers.interrupt) || handlers.ending;
    if (handler) memory().c._node_call_handler(handler, signal);
    else end({ kind: "end-by", signal });
  });

  const atOnce = isWindows
    ? "r"
    : constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW | constants.O_NOCTTY;
  return {
    system_separators: () => keep(isWindows ? "/\\:" : "/"),

    system_open: (path: number) => attempt(-1, () => openSync(text(path), "r")),
    system_open_at_once: (path: number) => attempt(-1, () => openSync(text(path), atOnce)),
    system_create: (path: number) => attempt(-1, () => openSync(text(path), files.namesStream(text(path)) ? "a" : "w")),
    system_close: files.close,
    // Only an executable that carries a program seeks.
    system_seek: () => succeeds(() => files.check({ code: "ENOSYS" })),
    system_read: (descriptor: number, bytes: number, capacity: number, flag: number) =>
      attempt(-1, () =>
        files.read(
          descriptor,
          () => view(bytes, capacity),
          () => !!flag && !!memory().word(flag),
        ),
      ),
    system_write: (descriptor: number, bytes: number, length: number) =>
      succeeds(() => files.write(descriptor, view(bytes, length))),
    system_status: (path: number, status: number) => succeeds(() => giveStatus(status, files.statusOf(text(path)))),
    system_status_of: (descriptor: number, status: number) =>
      succeeds(() => giveStatus(status, fstatSync(descriptor, { bigint: true }))),
    system_real_path: (path: number, real: number) => succeeds(() => givePath(real, realpathSync.native(text(path)))),
    system_follow_links: (path: number, target: number) =>
      succeeds(() => {
        givePath(target, "");
        givePath(target, files.followLinks(text(path)));
      }),
    system_names_stream: (path: number) => files.namesStream(text(path)),
    system_save: (path: number, bytes: number, length: number, isExecutable: number) =>
      succeeds(() => files.save(text(path), view(bytes, length), !!isExecutable)),
    system_open_folder: (path: number) => succeeds(() => (names = readdirSync(text(path)))),
    system_next_name: () => (names.length ? keep(names.pop() ?? "") : 0),

    system_is_terminal: isatty,
    system_terminal_has_escapes: () => isatty(2),
    system_terminal_size(rows: number, columns: number) {
      memory().c.HEAPU32.set([setup.screen?.rows ?? 0], rows / 4);
      memory().c.HEAPU32.set([setup.screen?.columns ?? 0], columns / 4);
      return !!setup.screen;
    },
    system_open_terminal: () =>
      isatty(0) ? 0 : succeeds(() => files.check(ask({ kind: "open-terminal" }))) ? terminalDescriptor : -1,

    system_clock: () => nanoseconds(performance.now()),
    system_processor_time: () => nanoseconds((process.cpuUsage().user + process.cpuUsage().system) / 1000),
    system_sleep: (time: bigint) => sleep(Number(time) / 1e6),

    system_catch_endings(handler: number) {
      handlers.ending = handler;
      ask({ kind: "catch-signals" });
    },
    system_catch_interrupt: (handler: number) => (handlers.interrupt = handler),
    system_prepare_timer: () => undefined,
    system_start_timer(time: bigint, handler: number) {
      handlers.timer = handler;
      ask({ kind: "timer", milliseconds: Number(time) / 1e6 });
    },
    system_exit: (status: number) => end({ kind: "exit", status }),
    system_end_by: (signal: number) => end({ kind: "end-by", signal }),
    system_poll: poll,
    system_set_last_resort: (message: number, status: number) =>
      ask({ kind: "last-resort", message: text(message), status }),

    system_variable(name: number) {
      const value = process.env[text(name)];
      return value === undefined ? 0 : keep(value);
    },
    system_set_variable: (name: number, value: number) => (process.env[text(name)] = text(value)),
    system_own_file: () => keep(fileURLToPath(import.meta.url)),
    // The only program is the esovm of this package, which is no file that could be copied.
    system_find_program: (_name: number, path: number) => succeeds(() => givePath(path, "")),
    system_hand_over: (bytes: number, length: number) => files.handOver(view(bytes, length).slice()),
    system_become(list: number) {
      throw new Become(memory().collect((index) => memory().word(list, index + 1), text));
    },
  };
}
