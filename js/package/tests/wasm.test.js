// The WebAssembly build, whose words have 32 bits, against known answers and the native build.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { bin, root } from "../../tools/bundle.js";
import { esovm } from "./installed.js";

const library = await esovm.load();
const statuses = ["ok", "error", "invalid", "memory-limit"];

function compile(language, source, options) {
  const { status, bytes } = library.compile(language, source, { options });
  return { status: statuses.indexOf(status), bytes };
}

/** Runs in slices. `end` is the messages, and after a good end the stacks. */
function run(bytecode, input = "", values = []) {
  const machine = library.start(bytecode, { seed: 0, maxMemory: 256 << 20 });
  for (const value of values) machine.pushNumber(value);
  if (input !== null) {
    machine.giveInput(input);
    machine.endInput();
  }
  const output = [];
  let status;
  do {
    status = machine.run(50_000);
    output.push(machine.takeOutput());
  } while (status === "paused");
  const end = machine.diagnostics.map(({ line, column, message }) => `${line}:${column} ${message} `);
  if (status === "ok") end.push(...machine.inspect("stacks").items.map((item) => `${item.join("=")} `));
  machine.free();
  return { status: statuses.indexOf(status), output: Buffer.concat(output), end: end.join("") };
}

const filesUnder = (folder, pattern) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(root, folder, name));

function beside(path, extension) {
  const other = path.replace(/\.\w+$/, `.${extension}`);
  return existsSync(other) ? readFileSync(other) : Buffer.alloc(0);
}

const wordsOf = (text) => String(text).split(/\s+/).filter(Boolean);

test("the frozen files", () => {
  const files = filesUnder("tests/frozen", /\.ebc$/);
  assert.ok(files.length > 20);
  for (const path of files) {
    const bytecode = readFileSync(path);
    const storesInput = library.stored(bytecode).some(({ kind }) => kind === "input");
    const { status, output } = run(bytecode, storesInput ? null : beside(path, "in"));
    assert.deepEqual(
      { path, status, output },
      { path, status: beside(path, "err").length ? 1 : 0, output: beside(path, "out") },
    );
  }
});

const forms = {
  fflt: ["fflt", "whitespace", "whitespace-asm", "whitespace-stl"],
  fish: ["fish"],
  fython: ["fython", "fython-asm", "fython-deltas"],
  wordy: ["wordy", "wordy-prose", "wordy-pseudo"],
  moon: ["moon"],
};
const others = {
  ws: "whitespace",
  wsa: "whitespace-asm",
  stl: "whitespace-stl",
  py: "fython",
  fy: "fython",
  fya: "fython-asm",
  fyd: "fython-deltas",
};

test("the examples run, and give the same files as esoc", () => {
  const files = filesUnder("examples", /\.(fflt|ws|wsa|stl|fish|py|fy|fyd|fya|wordy|moon)$/).filter(
    (path) => basename(dirname(path)) in forms,
  );
  assert.ok(files.length > 20);
  for (const path of files) {
    const [name, extension] = [basename(path), path.split(".").at(-1)];
    const options = wordsOf(beside(path, "options"));
    const build = (...more) =>
      compile(others[extension] ?? extension, readFileSync(path), [...options, `--name=${name}`, ...more]);
    assert.deepEqual(run(build().bytes, beside(path, "in")).output, beside(path, "out"), path);
    const conversions = forms[basename(dirname(path))].filter((form, _, all) => all.length > 1 && form !== "wordy");
    for (const form of ["ebc", "asm", "explain", ...conversions]) {
      const flags = [`--emit=${form}`, ...(conversions.includes(form) ? ["--seed=7"] : [])];
      const native = execFileSync(join(bin, "esoc"), [name, ...options, ...flags, "-o", "-"], {
        cwd: dirname(path),
        stdio: "pipe",
      });
      assert.deepEqual(Buffer.from(build(...flags).bytes), native, `${path} as ${form}`);
    }
  }
});

test("counts and addresses past 32 bits are not cut short", () => {
  for (const [language, source, status, output] of [
    ["whitespace-asm", "push 1 push 2 copy 4294967296 printi", 1, ""],
    ["whitespace-asm", "push 1 push 2 push 3 slide 4294967296 printi printi", 1, "3"],
    ["whitespace-asm", "push 4294967296 push 5 store retrieve 0 printi retrieve 4294967296 printi", 0, "05"],
    ["fython-asm", "push 49\ncopy 4294967297\nprint 1", 3, ""],
    ["fython-asm", "push 49\npush 50\npush 51\npick 4294967297\nprint 3", 0, "132"],
    ["fython-asm", "push 7\npush 4294967297\npow\nprint 1", 3, ""],
    ["fish", "12 2:*:*:*:*:*1+[ln;", 1, ""],
    ["fish", "7 2:*:*:*:*:*0p 00gn 2:*:*:*:*:*0gn;", 0, "557"],
  ]) {
    for (const level of [[], ["-O0"]]) {
      const actual = run(compile(language, source, level).bytes);
      assert.deepEqual([actual.status, String(actual.output)], [status, output], source);
    }
  }
});

const count = process.env.PROPERTY_COUNT ?? "1000";
for (const language of ["fflt", "fish", "fython-asm", "wordy-pseudo", "moon", "asm"]) {
  test(`${count} random programs in ${language} compile and run as they do natively`, () => {
    const lines = String(execFileSync(join(bin, "tests/samples/write"), [language, count], { maxBuffer: 500 << 20 }))
      .trim()
      .split("\n");
    assert.equal(lines.length, Number(count));
    for (const sample of lines.map((line) => JSON.parse(line))) {
      const [source, input, bytecode, output, end] = ["source", "input", "bytecode", "output", "end"].map((key) =>
        Buffer.from(sample[key], "hex"),
      );
      const what = `number ${sample.number} ${sample.options.join(" ")}\n${source}`;
      const { bytes } = compile(language, source, sample.options);
      assert.deepEqual(Buffer.from(bytes), bytecode, what);
      assert.deepEqual(run(bytes, input), { status: sample.status, output, end: String(end) }, what);
    }
  });
}

// A folder whose index.tsv has a heading, and then each program's file, language, flags, initial stack, and ok or error.
const cases = process.env.PUBLIC_CASES;
test("other implementations' test programs", { skip: !cases && "PUBLIC_CASES names no folder" }, () => {
  const rows = readFileSync(join(cases, "index.tsv"), "utf8").trim().split("\n").slice(1);
  assert.ok(rows.length);
  for (const [file, language, flags, values, verdict] of rows.map((row) => row.split("\t"))) {
    const path = join(cases, file);
    for (const level of [[], ["-O0"]]) {
      const compiled = compile(language, readFileSync(path), [...wordsOf(flags), ...level]);
      const { status, output } = compiled.status
        ? { ...compiled, output: Buffer.alloc(0) }
        : run(compiled.bytes, beside(path, "in"), wordsOf(values));
      assert.deepEqual(
        { file, status, output },
        { file, status: verdict === "ok" ? 0 : 1, output: beside(path, "out") },
      );
    }
  }
});
