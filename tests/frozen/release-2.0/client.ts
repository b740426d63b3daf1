// A program written against the npm package of release 2.0. It must always pass the type checker, and print client.out.
import { load, run } from "esovm";
import type { Stored } from "esovm";

const library = await load();
const compiled = library.compile("fish", "nio;");
const values: Stored[] = [
  { kind: "number", value: "42" },
  { kind: "input", value: "!" },
  { kind: "about", value: "Shows a number." },
];
const { bytes } = library.store(compiled.bytes, values);
for (const { kind, value } of library.stored(bytes)) console.log(kind, new TextDecoder().decode(value));
console.log(compiled.language, (await run({ bytecode: bytes })).output);

const { spans } = library.compile("whitespace-asm", "push 1 printi", { options: ["--emit=explain"] });
console.log(spans.map(({ category }) => category).join(" "));
