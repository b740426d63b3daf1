// The C side: its functions, and its memory. Memory can grow at any call, so no view of it is kept.
import type { Bytes } from "./types.js";

/** What Emscripten gives for every build. Pointers and sizes are numbers. */
export interface Runtime {
  HEAPU8: Uint8Array;
  HEAPU32: Uint32Array;
  _malloc(size: number): number;
  _free(pointer: number): void;
}

type Receiver = (instance: WebAssembly.Instance) => void;
export type Factory<Exports> = (settings: {
  instantiateWasm(imports: { env: WebAssembly.ModuleImports }, receive: Receiver): object;
}) => Promise<Exports>;

/** `imports` are functions that the C declares and does not define. */
export function instantiate<Exports>(
  create: Factory<Exports>,
  module: WebAssembly.Module,
  imports: WebAssembly.ModuleImports = {},
): Promise<Exports> {
  return new Promise((resolve, reject) => {
    create({
      instantiateWasm(own, receive) {
        WebAssembly.instantiate(module, { ...own, env: { ...own.env, ...imports } }).then(receive, reject);
        return {};
      },
    }).then(resolve, reject);
  });
}

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const bytesOf = (data: Bytes): Uint8Array => (typeof data === "string" ? encoder.encode(data) : data);
export const textOf = (bytes: Uint8Array): string => decoder.decode(bytes);

export class Memory<Exports extends Runtime> {
  /** Two words for results. */
  readonly out: number;

  constructor(readonly c: Exports) {
    this.out = c._malloc(8);
  }

  word(pointer: number, index = 0): number {
    return this.c.HEAPU32[pointer / 4 + index] ?? 0;
  }

  /** Cut after `most` bytes. NULL is "". */
  text(pointer: number, most = Infinity): string {
    const length = pointer && this.c.HEAPU8.indexOf(0, pointer) - pointer;
    const text = length ? textOf(this.c.HEAPU8.subarray(pointer, pointer + Math.min(length, most))) : "";
    return length > most ? `${text}…` : text;
  }

  /** Most calls store the length in `out`. */
  bytes(pointer: number, length = this.word(this.out)): Uint8Array<ArrayBuffer> {
    return this.c.HEAPU8.slice(pointer, pointer + length);
  }

  /** A copy for C to keep, followed by a NUL. */
  copy(data: Bytes): number {
    const bytes = bytesOf(data);
    const pointer = this.c._malloc(bytes.length + 1);
    if (!pointer) throw new RangeError("out of memory");
    this.c.HEAPU8.set(bytes, pointer);
    this.c.HEAPU8[pointer + bytes.length] = 0;
    return pointer;
  }

  lend<Result>(data: Bytes, use: (pointer: number, length: number) => Result): Result {
    const bytes = bytesOf(data);
    const pointer = this.copy(bytes);
    try {
      return use(pointer, bytes.length);
    } finally {
      this.c._free(pointer);
    }
  }

  /** As an array of strings that ends in NULL. */
  lendList<Result>(texts: readonly string[], use: (list: number) => Result): Result {
    const pointers = texts.map((text) => this.copy(text));
    try {
      return this.lend(new Uint8Array(Uint32Array.from([...pointers, 0]).buffer), use);
    } finally {
      for (const pointer of pointers) this.c._free(pointer);
    }
  }

  /** For a C function that gives the items by their index, and then NULL. */
  collect<Item>(at: (index: number) => number, read: (pointer: number) => Item, most = Infinity): Item[] {
    const items: Item[] = [];
    for (let pointer; items.length < most && (pointer = at(items.length));) items.push(read(pointer));
    return items;
  }
}
