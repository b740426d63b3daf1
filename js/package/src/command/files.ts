// The files of system.h, in JavaScript's own types. These throw an error with a code, as node:fs does.
import {
  type BigIntStats,
  closeSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  readSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname, isAbsolute, sep } from "node:path";
import { isatty } from "node:tty";
import { ask, awaitReply, holdingSignals, send } from "./channel.js";
import { codeOf, terminalDescriptor } from "./protocol.js";

/** Where `esoc --run` leaves the bytecode. */
export const handedDescriptor = terminalDescriptor + 1;

/** For each descriptor, the bytes that have come and not been taken, and the read that is under way. */
const unread = new Map<number, Uint8Array>();
const pendingReads = new Map<number, number>();

export function check({ code }: { code?: string }): void {
  if (code) throw Object.assign(new Error(code), { code });
}

export function handOver(bytes: Uint8Array): number {
  unread.set(handedDescriptor, bytes);
  return handedDescriptor;
}

export function close(descriptor: number): void {
  if (descriptor > 2 && descriptor < terminalDescriptor) closeSync(descriptor);
}

function awaitInput(descriptor: number, isInterrupted: () => boolean): Uint8Array {
  const id = pendingReads.get(descriptor) ?? send({ kind: "read", descriptor });
  pendingReads.set(descriptor, id);
  const reply = awaitReply(id, isInterrupted);
  if (reply) pendingReads.delete(descriptor);
  check(reply ?? { code: "EINTR" });
  return reply?.bytes ?? new Uint8Array();
}

/** A worker that blocked in the system could not be ended, so the main thread waits for pipes and terminals. */
export function read(descriptor: number, into: () => Uint8Array, isInterrupted: () => boolean): number {
  if (isInterrupted()) check({ code: "EINTR" });
  let bytes = unread.get(descriptor) ?? new Uint8Array();
  if (!bytes.length && descriptor !== handedDescriptor) {
    const mayWait = descriptor === terminalDescriptor || (descriptor === 0 && !fstatSync(0).isFile());
    if (!mayWait) return readSync(descriptor, into());
    bytes = awaitInput(descriptor, isInterrupted);
  }
  const taken = bytes.subarray(0, into().length);
  into().set(taken);
  unread.set(descriptor, bytes.subarray(taken.length));
  return taken.length;
}

const isConsole = [0, 1, 2].map((descriptor) => process.platform === "win32" && isatty(descriptor));

/** Node.js makes its pipes non-blocking, so one that is full is left to the main thread. So is Windows' console, for its Unicode. */
export function write(descriptor: number, bytes: Uint8Array): void {
  let done = 0;
  try {
    while (done < bytes.length && !isConsole[descriptor]) done += writeSync(descriptor, bytes, done);
  } catch (error) {
    if (codeOf(error) !== "EAGAIN") throw error;
  }
  if (done < bytes.length) check(ask({ kind: "write", descriptor, bytes: bytes.slice(done) }));
}

/** On Windows, some releases of Node.js give one file different devices by stat and by fstat. So fstat tells all that it can. */
export function statusOf(path: string): BigIntStats {
  const status = statSync(path, { bigint: true });
  let descriptor: number | undefined;
  try {
    return status.isFile() ? fstatSync((descriptor = openSync(path, "r")), { bigint: true }) : status;
  } catch {
    return status;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A loop of links is left for the system to refuse. */
export function followLinks(path: string): string {
  try {
    for (let links = 0; links < 40; links++) {
      const target = readlinkSync(path);
      path = isAbsolute(target) ? target : dirname(path) + sep + target;
    }
  } catch {
    // It is no link.
  }
  return path;
}

export const namesStream = (path: string): boolean =>
  process.platform === "win32" ? /^(\\\\\.\\|(nul|con)$)/i.test(path) : /^\/(dev\/std|dev\/fd\/|proc\/)/.test(path);

function replace(path: string, bytes: Uint8Array, mode: number, oldMode: number | undefined): void {
  const temporary = `${dirname(path)}${sep}.esoc-${crypto.randomUUID().slice(0, 8)}`;
  const descriptor = openSync(temporary, "wx", mode);
  try {
    try {
      writeFileSync(descriptor, bytes);
      if (oldMode !== undefined) fchmodSync(descriptor, (oldMode & 0o777) | (fstatSync(descriptor).mode & 0o111));
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function save(path: string, bytes: Uint8Array, isExecutable: boolean): void {
  const mode = isExecutable ? 0o777 : 0o666;
  const old = namesStream(path) ? undefined : statSync(path, { throwIfNoEntry: false });
  if (namesStream(path) || old?.isFile() === false) writeFileSync(path, bytes, { mode });
  else holdingSignals(() => replace(followLinks(path), bytes, mode, old?.mode));
}
