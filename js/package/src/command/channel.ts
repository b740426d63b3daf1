// The worker's end of the line to the main thread: see protocol.ts.
import { receiveMessageOnPort, workerData } from "node:worker_threads";
import { type Reply, type Request, type Setup, Shared } from "./protocol.js";

export const setup = workerData as Setup;
const { shared, port } = setup;

const replies = new Map<number, Reply>();
let nextId = 0;
let handle: (signal: number) => void = (signal) => end({ kind: "end-by", signal });

export function onSignal(handler: (signal: number) => void): void {
  handle = handler;
}

/** Runs the handler if a signal has come, and tells whether one had. */
export function poll(): boolean {
  const signal = Atomics.exchange(shared, Shared.Signal, 0);
  if (signal) handle(signal);
  return signal !== 0;
}

export function send(request: Request): number {
  port.postMessage({ id: nextId, request });
  return nextId++;
}

/** Takes signals meanwhile, and gives up when `isInterrupted`. The request then goes on, and can be waited for again. */
export function awaitReply(id: number, isInterrupted = () => false): Reply | undefined {
  for (;;) {
    const events = Atomics.load(shared, Shared.Events);
    for (let received; (received = receiveMessageOnPort(port));) {
      const message = received.message as { id: number; reply: Reply };
      replies.set(message.id, message.reply);
    }
    const reply = replies.get(id);
    if (replies.delete(id)) return reply;
    const wasSignalled = poll();
    if (isInterrupted()) return undefined;
    if (!wasSignalled) Atomics.wait(shared, Shared.Events, events);
  }
}

export const ask = (request: Request): Reply => awaitReply(send(request)) ?? {};

/** A signal cuts it short. */
export function sleep(milliseconds: number): void {
  const deadline = performance.now() + milliseconds;
  for (;;) {
    const events = Atomics.load(shared, Shared.Events);
    if (poll() || performance.now() >= deadline) return;
    Atomics.wait(shared, Shared.Events, events, deadline - performance.now());
  }
}

export function end(request: Request): never {
  send(request);
  for (;;) Atomics.wait(shared, Shared.Events, Atomics.load(shared, Shared.Events));
}

export function holdingSignals(job: () => void): void {
  ask({ kind: "catch-signals" });
  Atomics.store(shared, Shared.IsSaving, 1);
  try {
    job();
  } finally {
    Atomics.store(shared, Shared.IsSaving, 0);
    poll();
  }
}
