// The page's ends of its two workers.
import type { Answer, Given, Reply, Request, Source } from "./protocol";

function startWorker(hear: (reply: Reply) => void, worker = new Worker("worker.js")): Worker {
  worker.onmessage = (event: MessageEvent<Reply>) => hear(event.data);
  worker.onerror = (event) => hear({ kind: "broken", message: event.message || "worker.js could not be loaded" });
  return worker;
}

export class Compiler {
  private worker: Worker | undefined;
  private readonly pending = new Map<number, { resolve: (answer: Answer) => void; reject: (error: Error) => void }>();
  private nextId = 0;

  constructor(private readonly makeWorker?: () => Worker) {}

  compile(source: Source | Uint8Array, given?: Given): Promise<Answer> {
    const request: Request = { kind: "compile", id: this.nextId++, source, given };
    return new Promise((resolve, reject) => {
      this.pending.set(request.id, { resolve, reject });
      this.worker ??= startWorker((reply) => this.hear(reply), this.makeWorker?.());
      this.worker.postMessage(request);
    });
  }

  private hear(reply: Reply): void {
    if (reply.kind === "answer") {
      this.pending.get(reply.id)?.resolve(reply.answer);
      this.pending.delete(reply.id);
    } else if (reply.kind === "broken") {
      for (const { reject } of this.pending.values()) reject(new Error(reply.message));
      this.pending.clear();
      this.worker?.terminate();
      this.worker = undefined;
    }
  }
}

export class Runner {
  private worker: Worker | undefined;

  constructor(
    private readonly hear: (reply: Reply) => void,
    private readonly makeWorker?: () => Worker,
  ) {}

  send(request: Request): void {
    this.worker ??= startWorker(this.hear, this.makeWorker?.());
    this.worker.postMessage(request);
  }

  /** At once, even inside one operation on huge numbers. Nothing more is heard from that run. */
  stop(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
  }
}
