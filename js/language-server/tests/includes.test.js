// How often a source with includes is compiled, which is what a keystroke waits for.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { esovm, project } from "../../package/tests/installed.js";
import { bundle, root } from "../../tools/bundle.js";

const outfile = join(project, "includes.js");
await bundle({ entryPoints: [join(root, "js/language-server/src/includes.ts")], format: "esm", outfile });
const { Includes, canonical, joined } = await import(pathToFileURL(outfile).href);
const library = await esovm.load();

async function compile(text, files, expected = [], includeFolders = []) {
  const source = { uri: "file:///work/main.wsa", language: "whitespace-asm", text, options: [], includeFolders };
  const read = [];
  async function readFile(uri) {
    read.push(uri);
    return files[uri.replace("file:///work/", "")];
  }
  let rounds = 0;
  function compile(...words) {
    rounds++;
    return library.compile(...words);
  }
  const includes = new Includes(source, readFile, expected);
  const { status } = await includes.compile({ compile }, {});
  return { status, rounds, read, sought: includes.sought };
}

const numbers = Array.from({ length: 50 }, (_, index) => index);

test("files that are included side by side are found in one round, though their macros are not yet known", async () => {
  const files = Object.fromEntries(numbers.map((index) => [`f${index}.wsa`, `macro m${index}: dup $$`]));
  const { status, rounds, read } = await compile(
    numbers.map((index) => `include f${index}\nm${index}\n`).join(""),
    files,
  );
  assert.deepEqual([status, rounds, read.length], ["ok", 2, 50]);
});

test("the next version is compiled once, however deep its includes go", async () => {
  const files = Object.fromEntries(numbers.map((index) => [`f${index}.wsa`, index ? `include f${index - 1}` : "end"]));
  const { sought } = await compile("include f49", files);
  const { status, rounds, read } = await compile("include f49\ndup", files, sought);
  assert.deepEqual([status, rounds, read.length], ["ok", 1, 50]);
});

test("what an earlier version included is not read once it is outside the folders", async () => {
  const { read, sought } = await compile("end", {}, ["file:///elsewhere/a.wsa", "file:///work/b.wsa"]);
  assert.deepEqual([read, [...sought]], [["file:///work/b.wsa"], []]);
});

test("a file that includes its own name gets another of that name", async () => {
  const files = { "lib/main.wsa": "show: ret" };
  assert.equal((await compile("include main call show", files, [], ["file:///work/lib/"])).status, "ok");
  assert.equal((await compile("include main", files)).status, "error");
});

test("a drive is one drive however its letter is written", () => {
  const spellings = [
    canonical("file:///C:/Work/a.wsa"),
    canonical("file:///c%3A/Work/a.wsa"),
    joined("file:///", "C:\\Work\\a.wsa"),
  ];
  assert.deepEqual(new Set(spellings), new Set(["file:///c:/Work/a.wsa"]));
});
