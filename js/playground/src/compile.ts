// Compiling and loading, within the page's limits.
import { type Compiled, type Library, type Machine, StartError } from "esovm";
import { placeless } from "../../package/src/exports";
import { describe, valuesToStore } from "./given";
import { type Answer, type Given, type Source, memoryLimit } from "./protocol";

export function compile(library: Library, { language, code, options }: Source, ...more: string[]): Compiled {
  return library.compile(language, code, {
    options: [...options, ...more],
    maxMemory: memoryLimit,
    maxItems: 50_000,
    maxLength: 800,
  });
}

/** The machine, or why there is none. */
export function start(library: Library, bytecode: Uint8Array, seed?: number): Machine | string {
  try {
    return library.start(bytecode, { maxMemory: memoryLimit, seed });
  } catch (error) {
    if (error instanceof StartError) return error.message;
    throw error;
  }
}

export function examine(library: Library, bytecode: Uint8Array, given?: Given): Answer {
  const machine = start(library, bytecode);
  const nothing = { bytes: new Uint8Array(), spans: [], symbols: [], files: [] };
  if (typeof machine === "string") return { ...nothing, status: "invalid", diagnostics: [placeless(machine)] };
  machine.free();
  if (given) return library.store(bytecode, valuesToStore(library, bytecode, given));
  return { ...nothing, status: "ok", diagnostics: [], description: describe(library.stored(bytecode)) };
}
