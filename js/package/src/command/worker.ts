// Runs the C of a command: see protocol.ts.
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import esoc from "#esoc";
import esovm from "#esovm";
import { Memory, instantiate } from "../wasm.js";
import { end, setup } from "./channel.js";
import type { CommandName } from "./protocol.js";
import { Become, type CommandExports, systemFor } from "./system.js";

// Node.js 20 gives a function as large as the VM's loop to a quicker and worse register allocator, which costs a third of the
// speed. Later versions would complain of the flag.
if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--no-turbo-use-mid-tier-regalloc-for-huge-functions");

async function runCommand(name: CommandName, words: string[]): Promise<number> {
  const module = new WebAssembly.Module(readFileSync(new URL(`./${name}-command.wasm`, import.meta.url)));
  const memory: Memory<CommandExports> = new Memory(
    await instantiate(
      { esoc, esovm }[name],
      module,
      systemFor(() => memory),
    ),
  );
  try {
    return memory.lendList([name, ...words], (list) => memory.c._main(words.length + 1, list));
  } catch (thrown) {
    if (thrown instanceof Become) return runCommand("esovm", thrown.words);
    throw thrown;
  }
}

end({ kind: "exit", status: await runCommand(setup.command, setup.words) });
