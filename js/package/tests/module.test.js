// The module's promises to a JavaScript host.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bin, root } from "../../tools/bundle.js";
import { esovm, project } from "./installed.js";

const { run, load, StartError } = esovm;
const fish = (source, more) => run({ language: "fish", source, ...more });
const spin = "7nv\n  >";
const hugePower = { language: "asm", source: 'write_text "7"\npush 3\npush 300000000\npower\nwrite_number' };
const brief = ({ status, exitCode, output }) => [status, exitCode, output];
const node = (script) =>
  execFileSync("node", ["--input-type=module", "-e", script], { cwd: project, encoding: "utf8" });

test("the package has the release's version, no script and no dependency", async () => {
  const manifest = JSON.parse(readFileSync(join(project, "node_modules/esovm/package.json"), "utf8"));
  assert.equal(`esoc ${manifest.version}\n`, String(execFileSync(join(bin, "esoc"), ["--version"])));
  assert.equal((await load()).version, manifest.version);
  assert.deepEqual([manifest.scripts, manifest.dependencies], [undefined, undefined]);
});

test("one call goes from a source or bytecode to the output", async () => {
  assert.deepEqual(brief(await fish("*noio;", { stack: ["é", 6, 7n], input: "!" })), ["ok", 0, "42é!"]);
  assert.equal((await fish("13,n;", { options: ["--exact-fractions"] })).output, "1/3");
  assert.deepEqual(
    (await fish("io;", { options: ["--bytes"], input: Uint8Array.of(255) })).outputBytes,
    Uint8Array.of(255),
  );
  const bytecode = execFileSync(join(bin, "esoc"), ["--lang=moon", "-c", "prt: hi", "-o", "-"]);
  assert.deepEqual(brief(await run({ bytecode })), ["ok", 0, "hi\n"]);
});

test("bytecode runs with what it stores, which can be read and replaced", async () => {
  const library = await load();
  const values = [
    { kind: "number", value: "7" },
    { kind: "input", value: "é" },
    { kind: "about", value: "Seven." },
  ];
  const bytecode = library.store(library.compile("fish", "nio;").bytes, values).bytes;
  const flags = ["--lang=fish", "-c", "nio;", "-v", "7", "--input=-", "--about=Seven.", "-o", "-"];
  assert.deepEqual(Buffer.from(bytecode), execFileSync(join(bin, "esoc"), flags, { input: "é" }));
  assert.deepEqual(
    library.stored(bytecode).map(({ kind, value }) => ({ kind, value: String(Buffer.from(value)) })),
    values,
  );
  assert.equal((await run({ bytecode })).output, "7é");
  assert.equal((await run({ bytecode, stack: [8], input: "x" })).output, "8x");
  assert.equal((await run({ bytecode, stack: [] })).status, "error");
  assert.equal(library.store(bytecode, [{ kind: "number", value: "x" }]).status, "invalid");
});

test("a fault is a status with a diagnostic, and a misuse rejects", async () => {
  const failed = await fish("1n+");
  assert.deepEqual([...brief(failed), failed.diagnostics.at(-1).column], ["error", 1, "1", 3]);
  for (const [request, status, message] of [
    [{ language: "moon", source: "frob: 1" }, "error", /frob/],
    [{ language: "cobol", source: "" }, "invalid", /cobol/],
    [{ language: "fflt", source: "TTT", stack: [1.5] }, "invalid", /1\.5/],
    [{ bytecode: new Uint8Array() }, "invalid", /empty/],
  ]) {
    const result = await run(request);
    assert.equal(result.status, status);
    assert.match(result.diagnostics.map((diagnostic) => diagnostic.message).join(), message);
  }
  await assert.rejects(run({ source: "" }), TypeError);
  await assert.rejects(fish(";", { maxWork: NaN }), RangeError);
});

test("each limit holds, and keeps the output", async () => {
  assert.deepEqual(brief(await fish(spin, { maxWork: 5e6 })), ["work-limit", 3, "7"]);
  assert.deepEqual(brief(await fish("7n>1120.", { maxMemory: 8 << 20 })), ["memory-limit", 3, "7"]);
  assert.deepEqual(brief(await fish("1n", { maxOutput: 5 })), ["output-limit", 3, "11111"]);
  assert.equal((await fish("1n", { maxOutput: 2e6 })).output.length, 2e6);
  assert.deepEqual(brief(await run({ ...hugePower, timeLimit: 2 })), ["time-limit", 3, "7"]);
});

test("a long run gives its output once, and makes the same random choices as esovm", async () => {
  const source = "push 600000\nagain: push 9\nrandom\nwrite_number\npush 1\nsub\ndup\njump_if_not_zero again";
  const pieces = [];
  const { output } = await run({ language: "asm", source, seed: 5, onOutput: (bytes) => pieces.push(bytes) });
  assert.equal(output, String(execFileSync(join(bin, "esoc"), ["--run", "--seed=5", "--lang=asm", "-c", source])));
  assert.equal(String(Buffer.concat(pieces)), output);
});

test("the event loop runs meanwhile, so a signal can end even one huge operation", async () => {
  await assert.rejects(fish(";", { signal: AbortSignal.abort("early") }), (reason) => reason === "early");
  for (const request of [{ language: "fish", source: spin }, hugePower]) {
    const controller = new AbortController();
    const onOutput = () => setTimeout(() => controller.abort(), 50);
    await assert.rejects(run({ ...request, signal: controller.signal, onOutput }), { name: "AbortError" });
  }
});

test("10,000 runs in a row leak nothing, and let timers fire", () => {
  const script = `
    let memory, ticks = 0;
    const instantiate = WebAssembly.instantiate;
    WebAssembly.instantiate = async (...given) => {
      const instance = await instantiate(...given);
      memory = instance.exports.memory;
      return instance;
    };
    const { run } = await import("esovm");
    setInterval(() => ticks++, 1).unref();
    const sources = ["2:*:*:*:*:*:*:*n;", "+", "1n"], sizes = new Set();
    for (let i = 0; i < 10000; i++) {
      await run({ language: "fish", source: sources[i % 3], input: "x".repeat(4000), maxWork: 2000 });
      if (i > 100) sizes.add(memory.buffer.byteLength);
    }
    await run({ language: "fish", source: " ", maxWork: 5e6 });
    console.log(sizes.size, ticks > 0);`;
  assert.equal(node(script), "1 true\n");
});

test("breakpoints, calls, the start of a number and the reference", async () => {
  const library = await load();
  const source = `push 1${"0".repeat(30)} call f\nf:\ndup`;
  const machine = library.start(library.compile("whitespace-asm", source, { options: ["-O0", "-g"] }).bytes);
  assert.deepEqual(
    machine.setBreakpoints([
      { line: 2, column: 0 },
      { line: 9, column: 1 },
    ]),
    [
      { line: 3, column: 0 },
      { line: 0, column: 0 },
    ],
  );
  assert.equal(machine.run(), "breakpoint");
  assert.equal(machine.callDepth, 1);
  assert.deepEqual(machine.inspect("calls").items, [["1:38", "call f"]]);
  assert.deepEqual(machine.inspect("stacks", { maxDigits: 3 }).items, [["0", "100... (31 digits)"]]);
  assert.equal(machine.inspect("stacks").items[0][1].length, 31);
  const { instructions, legend } = library.languages.find(({ name }) => name === "whitespace");
  assert.deepEqual(instructions[0], { name: "push", usage: "push n", spelling: "SS n", effect: "Push n." });
  assert.match(legend, /S is a space/);
});

test("slices, steps, spans and languages", async () => {
  const library = await load();
  const { spans } = library.compile("moon", "prt: 1", { options: ["--emit=explain"] });
  assert.deepEqual([spans[0].meaning, spans[0].line], ["print", 1]);
  const machine = library.start(library.compile("fish", "12+in;", { options: ["-O0"] }).bytes);
  assert.deepEqual([machine.step(), machine.step(), machine.position], ["paused", "paused", { line: 1, column: 3 }]);
  assert.deepEqual(machine.inspect("stacks", { maxItems: 1 }), { items: [["0", "2"]], isCut: true });
  assert.equal(machine.run(1000), "needs-input");
  machine.giveInput("A");
  assert.deepEqual([machine.run(), String(Buffer.from(machine.takeOutput()))], ["ok", "65"]);
  machine.free();
  machine.free();
  assert.throws(() => machine.run(), /freed/);
  assert.throws(() => library.start(Uint8Array.of(1)), StartError);
  const { extensions, options } = library.languages.find(({ name }) => name === "whitespace");
  assert.deepEqual(
    [extensions, options[0].choices],
    [
      [".ws", ".whitespace"],
      ["trunc", "floor", "euclid"],
    ],
  );
});

test("spans are plain data that outlasts the next compilation, within the limits asked for", async () => {
  const library = await load();
  const explain = (limits) => library.compile("fish", "1; no é\n", { options: ["--emit=explain"], ...limits }).spans;
  const spans = explain();
  library.compile("moon", "prt: 1\n".repeat(100_000), { options: ["--emit=explain"] });
  const unreached = (column, end) => ({
    role: "comment",
    line: 1,
    column,
    end: { line: 1, column: end },
    meaning: "never runs",
    detail: "",
    hint: "",
    category: "comment",
  });
  assert.deepEqual(spans.slice(2), [unreached(4, 6), unreached(7, 8)]);
  assert.deepEqual([spans[0].detail, typeof spans[0].instruction], ["moving right", "number"]);
  assert.deepEqual(explain({ maxItems: 3 }), spans.slice(0, 3));
  assert.deepEqual(explain({ maxItems: 0 }), []);
  assert.equal(explain({ maxLength: 5 })[3].meaning, "never…");
});

test("a span's text is whole after one that is not ASCII", async () => {
  const library = await load();
  const { spans } = library.compile("fflt", "TFF LLFFFFLL LFLFLFFL T FTF", { options: ["--emit=explain"] });
  assert.deepEqual(
    spans.map(({ meaning }) => meaning),
    ['label "é"', "dup"],
  );
});

test("the manual's examples run, and pass a strict type check", () => {
  const examples = [...readFileSync(join(root, "docs/javascript.md"), "utf8").matchAll(/```js\n([^]*?)```/g)].map(
    (found) => found[1],
  );
  assert.ok(examples.length > 1);
  examples.forEach((example, index) => {
    assert.equal(node(example), [...example.matchAll(/console\.log.*\/\/ (.*\n)/g)].map((found) => found[1]).join(""));
    writeFileSync(
      join(project, `example${index}.ts`),
      `${example}\n// @ts-expect-error\nvoid (await import("esovm")).run({});`,
    );
  });
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
  execFileSync(
    join(root, "js/node_modules/.bin/tsc"),
    [...flags, ...examples.map((_, index) => `example${index}.ts`)],
    { cwd: project, stdio: "inherit" },
  );
});
