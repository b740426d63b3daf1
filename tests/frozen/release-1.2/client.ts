// A program written against the npm package of release 1.2. It must always pass the type checker, and print client.out.
import { StartError, load, run } from "esovm";
import type { Compiled, Diagnostic, Includer, Language, Library, Listing, Machine, Mention } from "esovm";
import type { Position, RunResult, RunStatus, Span, Status } from "esovm";

const show = (...values: (string | number | boolean)[]): void => console.log(values.join(" "));
const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
const place = ({ line, column }: Position): string => `${line}:${column}`;

const pieces: Uint8Array[] = [];
const result: RunResult = await run({
  language: "fish",
  source: ",nioo;",
  options: ["--exact-fractions"],
  stack: ["!", 1n, 3],
  input: new Uint8Array([32]),
  seed: 1n,
  timeLimit: 600,
  maxWork: 1e6,
  maxMemory: 1 << 24,
  maxOutput: 100,
  signal: new AbortController().signal,
  onOutput: (bytes: Uint8Array) => pieces.push(bytes),
});
show(result.status, result.exitCode, result.output, decode(result.outputBytes), pieces.map(decode).join(""));
show(result.work > 0, result.peakMemory > 0, result.diagnostics.length);
for (const ended of [
  await run({ language: "fish", source: "z" }),
  await run({ language: "none", source: "" }),
  await run({ language: "fish", source: ">", maxWork: 1000 }),
  await run({ language: "fish", source: ">", timeLimit: 0.05 }),
  await run({ language: "fish", source: "1n", maxOutput: 10 }),
  await run({ language: "fish", source: "1", maxMemory: 1 << 22 }),
])
  show(ended.status satisfies RunStatus, ended.exitCode);

const library: Library = await load();
show(/^\d+\.\d+\.\d+$/.test(library.version));
const language: Language = library.languages.find(({ name }) => name === "whitespace-asm")!;
const { argument, choices, help } = language.options.find(({ name }) => name === "--division")!;
show(language.extensions.includes(".wsa"), language.legend > "", argument!, choices!.includes("floor"), help > "");

const wrong: Diagnostic = library.compile("whitespace-asm", " psuh 1").diagnostics[0]!;
show(wrong.severity, place(wrong), wrong.length, wrong.replacement!, wrong.message > "");

const source = "push 7 call f\nreadi 0 printi end\ninclude lib";
const include: Includer = (from, path) => (from ? "no" : { name: path, contents: "f: mul\nret" });
const limits = { maxMemory: 1 << 24, maxItems: 100, maxLength: 100 };
const explained: Compiled = library.compile("whitespace-asm", source, {
  options: ["--emit=explain"],
  include,
  ...limits,
});
const span: Span = explained.spans[0]!;
const { name, usage, spelling, effect } = language.instructions[span.instruction!]!;
show(span.role, place(span), place(span.end), span.meaning > "", typeof span.detail);
show(name, usage, spelling, effect > "");
const mention: Mention = explained.symbols.find(({ defines }) => defines)!;
const mentions = explained.symbols.filter(({ identity }) => identity === mention.identity);
show(mention.kind, mention.name, place(mention), place(mention.end), mentions.length);
show(explained.status, explained.files[0]!.name, explained.files[0]!.firstLine);

const { bytes } = library.compile("whitespace-asm", new TextEncoder().encode(source), {
  options: ["-O0", "-g"],
  include,
});
show((await run({ bytecode: bytes, stack: [2], input: "0" })).output);
const machine: Machine = library.start(bytes, { seed: 1, maxMemory: 1 << 24 });
const pushed: Status[] = [machine.pushText("a"), machine.pushNumber(6), machine.pushNumber("0.5")];
show(...pushed, ...machine.setBreakpoints([{ line: 4, column: 0 }]).map(place));
show(machine.run(1000), place(machine.position), machine.callDepth, machine.step());
const stacks: Listing = machine.inspect("stacks", { maxItems: 1, maxLength: 20, maxDigits: 20 })!;
show(...stacks.items.flat(), stacks.isCut, machine.inspect("calls")!.items[0]![0]);
show(machine.run(), machine.giveInput("5"));
machine.endInput();
show(machine.run(), decode(machine.takeOutput()), machine.diagnostics.length);
show(machine.work > 0, machine.memory <= machine.peakMemory);
machine.free();

try {
  library.start(new Uint8Array(1));
} catch (error) {
  if (error instanceof StartError) show(error.name, error.status);
}
