// The WebAssembly library under Node.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bin } from "./folders.js";

// Emscripten's code expects a worker.
globalThis.self = { location: { href: "" } };
const { Library, Part } = await import(join(bin, "wasm/library.mjs"));
export const library = await Library.open(readFileSync(join(bin, "wasm/esovm.wasm")));

const paused = 5;

/** Runs in slices, as the page does. `end` is the messages, and after a good end the stacks. */
export function run(bytecode, input = "", values = []) {
  const machine = library.start(bytecode, 0n);
  for (const value of values) machine.pushNumber(value);
  machine.giveInput(input, true);
  const output = [];
  let status;
  do {
    status = machine.run(50_000);
    output.push(machine.takeOutput());
  } while (status === paused);
  const end = machine.diagnostics().map(({ line, column, message }) => `${line}:${column} ${message} `);
  if (status === 0)
    end.push(...machine.inspect(Part.Stacks, Infinity, Infinity).items.map((item) => `${item.join("=")} `));
  machine.free();
  return { status, output: Buffer.concat(output), end: end.join("") };
}
