// What differs between Node.js and a browser. Each build has host-node.ts or host-web.ts as "#host".

export interface Thread {
  send(message: unknown): void;
  /** Until it is called with neither, the thread keeps the process alive. */
  listen(hear?: (message: unknown) => void, fail?: (error: unknown) => void): void;
  end(): void;
}

export interface Host {
  compileLibrary(): Promise<WebAssembly.Module>;
  /** Starts worker.ts. It may throw, or fail later, where there can be no worker. */
  startThread(): Thread;
  /** Inside that worker. */
  serve(obey: (message: unknown, reply: (message: unknown) => void) => void): void;
}
