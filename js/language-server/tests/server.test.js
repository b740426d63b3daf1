// The language server, through the protocol.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { test } from "node:test";
import { root } from "../../tools/bundle.js";
import { Editor, commands, rangeText } from "./editor.js";

const placesOf = (locations) => locations.map(({ uri, range }) => `${basename(uri)} ${rangeText(range)}`);
const withDefinitions = { context: { includeDeclaration: true } };

test("problems have exact ranges, in UTF-16 and with CRLF, and a suggested spelling is a fix", async (context) => {
  const editor = await Editor.start(context);
  await editor.open("a.wsa", "\uFEFFpsuh 1\r\npush '😀' prnti\r\n");
  await editor.sees("a.wsa", /^0:1-0:5 unknown instruction 'psuh'.*\|1:10-1:15 unknown/);
  const range = { start: { line: 1, character: 12 }, end: { line: 1, character: 12 } };
  const [fix, ...others] = await editor.ask("codeAction", "a.wsa", undefined, { range, context: { diagnostics: [] } });
  const [{ newText, range: replaced }] = fix.edit.changes[editor.uriOf("a.wsa")];
  assert.deepEqual([newText, rangeText(replaced), others], ["printi", "1:10-1:15", []]);
  await editor.change("a.wsa", "push 1");
  await editor.sees("a.wsa", /^$/);
});

test("the ID names the language, and otherwise the extension does", async (context) => {
  const editor = await Editor.start(context);
  await editor.open("a.txt", "dup", "fython-asm");
  await editor.sees("a.txt", /did you mean copy/);
  await editor.open("b.moon", "loop:");
  await editor.sees("b.moon", /flg: loop/);
  await editor.open("c.txt", "anything");
  assert.equal(await editor.ask("hover", "c.txt"), null);
});

test("hints and hovers give the meaning, as plain text", async (context) => {
  const editor = await Editor.start(context);
  for (const [name, text, expected] of [
    ["a.ws", "   \t \t\n\t\n \t", ["0:0 push 5", "1:0 printi"]],
    ["a.fflt", "FFFLFLT LTFL", ["0:7 push 5", "0:12 printi"]],
    ["a.py", "a\n  b c", ["0:1 the first line", "1:5 push 0  (level +1, words +1)"]],
    ["a.wordy", "Then the wind fell away.", ["0:24 0/1 LITERAL"]],
  ]) {
    await editor.open(name, text);
    const hints = await editor.ask("inlayHint", name);
    assert.deepEqual(
      hints.map(({ position, label }) => `${position.line}:${position.character} ${label}`),
      expected,
    );
  }
  const { contents } = await editor.ask("hover", "a.ws", [2, 1]);
  assert.equal(contents.kind, "plaintext");
  assert.match(contents.value, /^printi\n\nprinti, spelt TLST\nWrite b as a number\./);
  assert.match(
    (await editor.ask("hover", "a.wordy", [0, 6])).contents.value,
    /lengths 4 3 4 4 4, average 4.*LITERAL n, spelt 0\/n/s,
  );
});

test("in ><>, strings and cells that can never run have their own colours", async (context) => {
  const editor = await Editor.start(context);
  const { tokenTypes } = editor.server.capabilities.semanticTokensProvider.legend;
  const colours = async () =>
    (await editor.ask("semanticTokens/full", "a.fish")).data.flatMap((type, index) =>
      index % 5 === 3 ? tokenTypes[type] : [],
    );
  await editor.open("a.fish", '"a"o; dead');
  assert.deepEqual(await colours(), ["string", "string", "string", "function", "keyword", "comment"]);
  await editor.change("a.fish", "i0. maybe");
  assert.deepEqual(await colours(), ["function", "number", "keyword"]);
});

test("a part of a file has the colours of its lines", async (context) => {
  const editor = await Editor.start(context);
  async function tokens(name, first, last) {
    const range = { start: { line: first, character: 0 }, end: { line: last, character: 99 } };
    const { data } = await editor.ask("semanticTokens/range", name, undefined, { range });
    const found = [];
    for (let [index, line, from] = [0, 0, 0]; index < data.length; index += 5) {
      [line, from] = [line + data[index], (data[index] ? 0 : from) + data[index + 1]];
      found.push(`${line}:${from}-${from + data[index + 2]}`);
    }
    return found.join(" ");
  }
  await editor.open("a.fish", 'v\n>12"😀b"+ +v\n          ;');
  assert.equal(await tokens("a.fish", 1, 1), "1:0-1 1:1-2 1:2-3 1:3-4 1:4-6 1:6-7 1:7-8 1:8-9 1:10-11 1:11-12");
  assert.equal(await tokens("a.fish", 2, 9), "2:10-11");
  assert.equal(await tokens("a.fish", 3, 9), "");
  await editor.open("a.wordy", "It was so cold.\r\nThen the 😀\r\nwind fell\r\naway.\r\nIt was so cold.");
  assert.equal(await tokens("a.wordy", 2, 2), "1:0-11 2:0-9 3:0-5");
  await editor.open("a.fflt", "\uFEFFFTF FTT\nFTF 😀 FTT\nLTFL\rFTF");
  assert.equal(await tokens("a.fflt", 0, 9), "0:1-4 0:5-8 1:0-3 1:4-6 1:7-10 2:0-4 3:0-3");
  await editor.change("a.fflt", "\uFEFFFTF FTT\nFTF 😀 FTT\nLTFL");
  assert.equal(await tokens("a.fflt", 0, 9), "0:1-4 0:5-8 1:0-3 1:4-6 1:7-10 2:0-4");
});

test("it exits with status 1 if its input ends before a shutdown", () => {
  const { status, stderr } = spawnSync(join(commands, "esovm-lsp"), ["--stdio"], { input: "", timeout: 60_000 });
  assert.deepEqual([status, String(stderr)], [1, ""]);
});

test("each of thousands of instructions has its own hint, colour and hover", async (context) => {
  const editor = await Editor.start(context);
  const { tokenTypes } = editor.server.capabilities.semanticTokensProvider.legend;
  const numbers = Array.from({ length: 3000 }, (_, index) => 1000 + index);
  const binary = (number) => number.toString(2).replace(/./g, (bit) => "FL"[bit]);
  await editor.open("a.fflt", numbers.map((number) => `FFF${binary(number)}T LTFL\n`).join(""));
  assert.deepEqual(
    (await editor.ask("inlayHint", "a.fflt")).map(({ label }) => label),
    numbers.flatMap((number) => [`push ${number}`, "printi"]),
  );
  const [value, io] = ["number", "function"].map((type) => tokenTypes.indexOf(type));
  assert.deepEqual(
    (await editor.ask("semanticTokens/full", "a.fflt")).data,
    numbers.flatMap((number, line) => {
      const length = binary(number).length + 4;
      return [Math.min(line, 1), 0, length, value, 0, 0, length + 1, 4, io, 0];
    }),
  );
  assert.match((await editor.ask("hover", "a.fflt", [2000, 0])).contents.value, /^push 3000\n\npush n/);
  await editor.open("a.fish", '1"a";');
  assert.equal((await editor.ask("hover", "a.fish", [0, 2])).contents.value, "push 97\nquoted, moving right");
});

test("names lead to each other across includes, which see unsaved text", async (context) => {
  const editor = await Editor.start(context);
  editor.save("lib/a.wsa", "macro m: dup $$\nf: jmp back");
  await editor.open("main.wsa", "include lib/a\ncall f m\nback: .x: end");
  await editor.sees("main.wsa", /^$/);
  assert.deepEqual(placesOf(await editor.ask("definition", "main.wsa", [1, 5])), ["a.wsa 1:0-1:1"]);
  assert.deepEqual(placesOf(await editor.ask("references", "main.wsa", [1, 7], withDefinitions)), [
    "main.wsa 1:7-1:8",
    "a.wsa 0:6-0:7",
  ]);
  assert.deepEqual(
    (await editor.ask("documentSymbol", "main.wsa")).map(({ name }) => name),
    ["back", ".x"],
  );
  const labels = (await editor.ask("completion", "main.wsa", [1, 6])).map(({ label }) => label);
  assert.ok(["push", "f", "m", "back"].every((label) => labels.includes(label)));

  await editor.open("lib/a.wsa", "macro m: dup $$\n\n  f: jmp back psuh");
  await editor.sees("lib/a.wsa", /^2:14-2:18 unknown instruction 'psuh'[^|]*$/);
  assert.deepEqual(placesOf(await editor.ask("definition", "main.wsa", [1, 5])), ["a.wsa 2:2-2:3"]);
  assert.deepEqual(placesOf(await editor.ask("definition", "lib/a.wsa", [2, 10])), ["main.wsa 2:0-2:4"]);
  await editor.change("lib/a.wsa", "macro m: dup $$");
  await editor.sees("main.wsa", /^1:5-1:6 undefined label 'f'$/);
  await editor.sees("lib/a.wsa", /^$/);
});

test("a file that is no longer included has its own problems again", async (context) => {
  const editor = await Editor.start(context);
  await editor.open("lib.wsa", "jmp back");
  await editor.sees("lib.wsa", /undefined label 'back'/);
  await editor.open("main.wsa", "include lib\nback: end");
  await editor.sees("lib.wsa", /^$/);
  await editor.change("main.wsa", "back: end");
  await editor.sees("lib.wsa", /undefined label 'back'/);
});

test("an included file that has changed on the disk is read again", async (context) => {
  const editor = await Editor.start(context);
  editor.save("lib.wsa", "macro m: dup $$");
  await editor.open("main.wsa", "include lib\nm");
  await editor.sees("main.wsa", /^$/);
  editor.save("lib.wsa", "macro n: dup $$");
  await editor.change("main.wsa", "include lib\nm ");
  await editor.sees("main.wsa", /^1:0-1:1 unknown instruction 'm'/);
  await editor.change("main.wsa", "include later");
  await editor.sees("main.wsa", /cannot include 'later.wsa'/);
  editor.save("later.wsa", "end");
  await editor.change("main.wsa", "include later ");
  await editor.sees("main.wsa", /^$/);
});

test("a program that is to be run has its included files as they are now, though no key was pressed", async (context) => {
  const editor = await Editor.start(context);
  editor.save("lib.wsa", "push 1");
  await editor.open("main.wsa", "include lib");
  await editor.sees("main.wsa", /^$/);
  editor.save("lib.wsa", "push 2");
  const { parts } = await editor.connection.sendRequest("esovm/compile", {
    uri: editor.uriOf("main.wsa"),
    options: [],
  });
  assert.equal(parts[1].text, "push 2");
});

test("places are right in an included file that was saved as UTF-16", async (context) => {
  const editor = await Editor.start(context);
  const bytes = Buffer.from("\uFEFFdup\r\ndup\r\npush '😀' f: ret\r\n", "utf16le");
  editor.save("little.wsa", bytes);
  editor.save("big.wsa", Buffer.from(bytes).swap16());
  await editor.open("main.wsa", "");
  for (const name of ["little.wsa", "big.wsa"]) {
    await editor.change("main.wsa", `call f include ${name}`);
    assert.deepEqual(placesOf(await editor.ask("definition", "main.wsa", [0, 5])), [`${name} 2:10-2:11`]);
  }
});

test("variables and flags have definitions too", async (context) => {
  const editor = await Editor.start(context);
  await editor.open("a.moon", "var: &n, int\nflg: top\njne: &n, top");
  assert.deepEqual(placesOf(await editor.ask("definition", "a.moon", [2, 6])), ["a.moon 0:5-0:7"]);
  assert.deepEqual(placesOf(await editor.ask("definition", "a.moon", [2, 10])), ["a.moon 1:5-1:8"]);
  const { textEdit } = (await editor.ask("completion", "a.moon", [2, 6])).find(({ label }) => label === "&n");
  assert.equal(rangeText(textEdit.range), "2:5-2:6");
  await editor.open("a.wordy", "Then the wind fell away.");
  assert.deepEqual(await editor.ask("completion", "a.wordy"), []);
});

test("constants and variables of assembly have hovers, definitions and completion", async (context) => {
  const editor = await Editor.start(context);
  await editor.open("a.wsa", "define SIZE 8\nvariable total\npush SIZE store total");
  assert.deepEqual(placesOf(await editor.ask("definition", "a.wsa", [2, 6])), ["a.wsa 0:7-0:11"]);
  assert.deepEqual(placesOf(await editor.ask("definition", "a.wsa", [2, 17])), ["a.wsa 1:9-1:14"]);
  assert.match((await editor.ask("hover", "a.wsa", [2, 6])).contents.value, /^push 8/);
  assert.equal((await editor.ask("hover", "a.wsa", [0, 8])).contents.value, "SIZE is 8");
  await editor.change("a.wsa", "define SIZE 8\nvariable total\nstore totl");
  await editor.sees("a.wsa", /^2:6-2:10 .*did you mean total/);
  const labels = (await editor.ask("completion", "a.wsa", [2, 8])).map(({ label }) => label);
  assert.ok(["SIZE", "total", "define", "variable"].every((label) => labels.includes(label)));
});

test("an include is confined, until the settings name a folder", async (context) => {
  const editor = await Editor.start(context);
  editor.save("secret.wsa", "secret");
  editor.save("project/other.wsa", "");
  symlinkSync("../secret.wsa", join(editor.folder, "project/link.wsa"));
  await editor.open("secret.wsa", "end");
  await editor.open("project/main.wsa", "");
  for (const path of ["../secret.wsa", join(editor.folder, "secret.wsa"), "link.wsa", "%2e%2e/secret.wsa"]) {
    await editor.change("project/main.wsa", `include "${path}"`);
    await editor.sees("project/main.wsa", new RegExp(`cannot include '${path.slice(0, 8)}`));
  }
  await editor.change("project/main.wsa", 'include "secret.wsa" push 1; printi');
  await editor.connection.sendNotification("workspace/didChangeConfiguration", {
    settings: { esovm: { includeFolders: ["."], semicolons: true, classic: true } },
  });
  await editor.sees("project/main.wsa", /^$/);
});

test("options come from the initialisation too", async (context) => {
  const editor = await Editor.start(context, { golf: true });
  await editor.open("a.fish", "x;");
  assert.match((await editor.ask("hover", "a.fish")).contents.value, /^nothing/);
});

test("half-typed and huge files do no harm, and an older result never follows a newer", async (context) => {
  const editor = await Editor.start(context);
  const examples = readdirSync(join(root, "examples"), { recursive: true }).filter((name) =>
    /\.(wsa?|fflt|fish|py|fya|wordy|moon)$/.test(name),
  );
  for (const path of examples) {
    const [name, text] = [basename(path), readFileSync(join(root, "examples", path), "utf8")];
    await editor.open(name, "");
    for (const share of [0.13, 0.5, 0.77]) {
      await editor.change(name, text.slice(0, share * text.length));
      for (const method of ["inlayHint", "documentSymbol", "semanticTokens/full"])
        assert.ok(await editor.ask(method, name), `${method} ${name}`);
    }
  }
  await editor.open("huge.wsa", "push 1\n".repeat(700_000));
  await editor.sees("huge.wsa", /over 4 MiB/);
  for (let lines = 0; lines < 30; lines++) await editor.change("huge.wsa", `${"push 1\n".repeat(20_000 + lines)}bad`);
  await editor.sees("huge.wsa", /^20029:0/);
  for (const { version, diagnostics } of editor.published.filter(({ uri }) => uri.endsWith("huge.wsa")).slice(1))
    assert.equal(diagnostics[0].range.start.line - version, 20_029 - editor.published.at(-1).version);
});

test("it asks nothing before it has started, and outlives an editor that refuses what it asks", async (context) => {
  const workspace = { inlayHint: { refreshSupport: true }, semanticTokens: { refreshSupport: true } };
  const editor = await Editor.start(context, {}, { workspace });
  assert.deepEqual(editor.refused, []);
  await editor.open("a.wsa", "push 1");
  await editor.connection.sendNotification("workspace/didChangeConfiguration", { settings: { esovm: {} } });
  await editor.ask("hover", "a.wsa");
  assert.deepEqual(editor.refused, ["workspace/inlayHint/refresh", "workspace/semanticTokens/refresh"]);
  await editor.change("a.wsa", "psuh 1");
  await editor.sees("a.wsa", /did you mean push/);
});

test("a request is still answered if the settings come just after it", async (context) => {
  const editor = await Editor.start(context);
  await editor.open("a.ws", "   \t\n");
  for (let round = 0; round < 20; round++) {
    const [hints] = await Promise.all([
      editor.ask("inlayHint", "a.ws"),
      editor.connection.sendNotification("workspace/didChangeConfiguration", { settings: { esovm: {} } }),
    ]);
    assert.equal(hints[0].label, "push 1");
  }
});

test("the manual's lines set it up in Neovim", async (context) => {
  const editor = await Editor.start(context);
  const [, setup] = /```lua\n(.*?)```/s.exec(readFileSync(join(root, "docs/editors.md"), "utf8"));
  writeFileSync(join(editor.folder, "init.lua"), setup);
  editor.save("a.wsa", "push 1\npsuh 2\n");
  const report = `lua vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
    for _, found in ipairs(vim.diagnostic.get(0)) do io.write(found.lnum, " ", found.message) end`;
  const env = { ...process.env, PATH: commands + delimiter + process.env.PATH, HOME: editor.folder };
  const said = execFileSync(
    "nvim",
    ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "a.wsa", "-c", report.replace("\n", " "), "-c", "qa!"],
    { cwd: editor.folder, env, timeout: 90_000 },
  );
  assert.equal(String(said), "1 unknown instruction 'psuh'; did you mean push?");
});
