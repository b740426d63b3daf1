// The server and each run have a thread of their own, so that nothing can stall the editor and Stop works at once.
import type { CompileAnswer } from "../../language-server/src/requests";

export type Program = Extract<CompileAnswer, { bytes: Uint8Array }>;

/** The first message to a thread. All others go through the port. With no program, it is to be the server. */
export interface Order {
  port: MessagePort;
  wasm: Uint8Array<ArrayBuffer>;
  program?: Program;
}

/** Returns how to end it. */
export type StartThread = (order: Order) => () => void;
