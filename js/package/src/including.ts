// A JavaScript function as an esovm_includer.
import type { Exports } from "./exports.js";
import type { Includer } from "./types.js";
import { type Memory, bytesOf } from "./wasm.js";

/** One C callback serves every compilation. */
export class Including {
  readonly #callback: number;
  #present: { include: Includer; copies: number[] } | undefined;

  constructor(private readonly memory: Memory<Exports>) {
    this.#callback = memory.c.addFunction(
      (_user, from = 0, path = 0, file = 0) => this.#answer(from, path, file),
      "iiiii",
    );
  }

  /** `use` gets the callback, or NULL. */
  lend<Result>(include: Includer | undefined, use: (callback: number) => Result): Result {
    const [outer, copies] = [this.#present, [] as number[]];
    this.#present = include && { include, copies };
    try {
      return use(include ? this.#callback : 0);
    } finally {
      for (const copy of copies) this.memory.c._free(copy);
      this.#present = outer;
    }
  }

  #answer(from: number, path: number, file: number): number {
    const { memory } = this;
    const keep = (data: string | Uint8Array): number => {
      const copy = memory.copy(data);
      this.#present?.copies.push(copy);
      return copy;
    };
    try {
      const found = this.#present?.include(memory.text(from), memory.text(path)) ?? "";
      if (typeof found === "string") return keep(found);
      const contents = bytesOf(found.contents);
      const fields = [keep(found.name), keep(contents), contents.length];
      memory.c.HEAPU32.set(fields, file / 4);
      return 0;
    } catch (error) {
      // An exception must not unwind through C.
      return keep(String(error));
    }
  }
}
