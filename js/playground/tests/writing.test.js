// Menus, the editor, meanings, conversions and files.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { bin, root } from "../../tools/bundle.js";
import { scenario } from "./scenario.js";

const example = (path) => readFileSync(join(root, "examples", path), "utf8");
const openFile = (user, name, buffer) =>
  user.field("File to open").setInputFiles({ name, buffer, mimeType: "text/plain" });

scenario("it opens on an example that is ready to run", async (user) => {
  await user.open();
  assert.equal(await user.run(), example("fish/fizzbuzz.out"));
});

scenario("every example is in a menu, and prints what it should", async (user) => {
  await user.open();
  for (const folder of ["fflt", "fish", "fython", "wordy", "moon"]) {
    await user.field("Language").selectOption(folder);
    for (const name of readdirSync(join(root, "examples", folder)).filter(
      (file) => !/\.(in|out|options)$/.test(file),
    )) {
      await user.field("Examples").selectOption(name);
      assert.equal(await user.run(), example(`${folder}/${name.replace(/\.\w+$/, ".out")}`), name);
    }
  }
});

scenario("the menus offer every language and option that esoc has", async (user, page) => {
  const help = String(execFileSync(join(bin, "esoc"), ["--help"]));
  await user.open();
  const offered = new Set();
  const names = await user
    .field("Language")
    .locator("option")
    .evaluateAll((options) => options.map(({ value }) => value));
  for (const name of names) {
    await user.field("Language").selectOption(name);
    assert.notEqual(await user.code(), "", name);
    await user.run();
    for (const control of await page.locator("#options [name]").all()) offered.add(await control.getAttribute("name"));
  }
  const listed = (heading, pattern) =>
    [...help.split(heading)[1].split("\n\n")[0].matchAll(pattern)].map((match) => match[1]).sort();
  assert.deepEqual([...names, "asm"].sort(), listed("Languages", /^ {2}(\S+)/gm));
  assert.deepEqual([...offered].sort(), listed("For some languages", /^ +--([a-z-]+)/gm));
});

scenario("options change the result", async (user) => {
  await user.follow("fish", "13,n;");
  assert.equal(await user.run(), "0.3333333333333333");
  await user.field("Exact fractions").check();
  assert.equal(await user.run(), "1/3");
  await user.follow("whitespace-asm", "push -7\npush 2\ndiv\nprinti\nend");
  assert.equal(await user.run(), "-4");
  await user.page.getByRole("combobox", { name: "Division" }).selectOption("trunc");
  assert.equal(await user.run(), "-3");
});

scenario("errors and warnings are underlined as they are typed", async (user, page) => {
  await user.follow("whitespace-asm", "; 😀\n");
  await user.source.focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("psuh 1");
  await user.sees(".cm-lintRange-error", "psuh");
  await user.sees("#problems", /^error 2:1 .*psuh/);
  await user.write("push 1\nend");
  await user.sees(".cm-lintRange-error, #problems li", "");
  await user.follow("wordy-pseudo", "ASSIGN $total 1 OUTNUM $total");
  await user.sees(".cm-lintRange-error", "$total");
  await user.follow("moon", "prt 1");
  await user.sees(".cm-lintRange-warning", "prt");
});

scenario("each Wordy sentence has its ratio and instruction beside it, live", async (user, page) => {
  await user.follow("wordy", "Then the wind fell away.");
  await user.seesNotes(/^\d+\/\d+ [A-Z]+$/);
  const before = await page.locator(".note").getAttribute("data-text");
  await user.source.focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(" I am extraordinarily glad.");
  await user.seesNotes(new RegExp(`^${before}\\|\\S`));
  await user.sees("#meanings .detail", /4 3 4 4 4.*\|.*1 2 15 4/);
});

scenario("each Python line has its meaning beside it", async (user) => {
  await user.follow("fython", example("fython/mean.py"));
  await user.seesNotes(/push.*level/);
  assert.equal(await user.code(), example("fython/mean.py"));
});

scenario("Whitespace is typed with the Tab key, drawn, and coloured by instruction", async (user, page) => {
  await user.follow("whitespace", "");
  await user.source.focus();
  for (const letter of "SSSTSTSTSLTLSTLLL") await page.keyboard.press({ S: "Space", T: "Tab", L: "Enter" }[letter]);
  await user.seesNotes("push 42 '*'|printi|end");
  const colour = (selector) =>
    page
      .locator(`#editor ${selector}`)
      .first()
      .evaluate((token) => getComputedStyle(token).color);
  assert.notEqual(await colour(".token.hue-value"), await colour(".token.hue-io"));
  assert.equal(
    await page
      .locator(".cm-highlightTab")
      .first()
      .evaluate((tab) => getComputedStyle(tab, "::before").content),
    '"→"',
  );
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  assert.equal(await user.source.evaluate((source) => source === document.activeElement), false);
  assert.equal(await user.code(), "   \t \t \t \n\t\n \t\n\n\n");
  assert.equal(await user.run(), "42");
  await user.write(" ");
  await user.press("Type a tab");
  assert.equal(await user.code(), " \t");
});

scenario("Tab indents Fython, and a tab in ><> is one cell wide", async (user, page) => {
  await user.follow("fython", "if x:\ny");
  await user.source.focus();
  await page.keyboard.press("Control+End");
  for (const key of ["Tab", "Tab", "Shift+Tab"]) await page.keyboard.press(key);
  assert.equal(await user.code(), "if x:\n    y");
  await user.follow("fish", "abcd\na\t\td");
  const ends = await page.locator(".cm-line").evaluateAll((lines) =>
    lines.map((line) => {
      const range = document.createRange();
      range.selectNodeContents(line);
      return Math.round(range.getBoundingClientRect().right);
    }),
  );
  assert.equal(ends[0], ends[1]);
});

scenario("a source of 800 KB takes typing, and has its meanings wherever it is scrolled to", async (user, page) => {
  await user.open();
  await openFile(user, "large.stl", Buffer.from(`${"SS STSTL                 \n".repeat(30_000)}TLST\n`));
  await user.seesNotes(/^push 5/);
  await user.source.focus();
  await page.keyboard.press("Control+End");
  await user.seesNotes(/printi$/);
  await page.keyboard.type("LLL");
  await user.seesNotes(/printi\|end$/);
});

scenario("a program goes through all its language's forms, and prints the same", async (user) => {
  for (const [first, code, ...forms] of [
    ["whitespace-asm", "push 42\nprinti\nend", "whitespace", "whitespace-stl", "fflt", "whitespace-asm"],
    ["fython-asm", "push 52\nprint 1\npush 50\nprint 1", "fython", "fython-deltas", "fython-asm"],
    ["wordy-pseudo", "OUTNUM LITERAL 42", "wordy-prose", "wordy-pseudo"],
  ]) {
    await user.follow(first, code);
    for (const form of forms) {
      await user.field("Convert to").selectOption(form);
      await user.until(() => user.field("Language").inputValue(), form);
      assert.equal(await user.run(), "42", form);
    }
  }
  await user.follow("whitespace-asm", "nonsense");
  await user.field("Convert to").selectOption("fflt");
  await user.sees(user.notice, /^It cannot be converted: .*nonsense/);
  assert.equal(await user.code(), "nonsense");
});

scenario("an opened file downloads as the bytes that esoc writes", async (user) => {
  await user.open();
  for (const [folder, name, language] of [
    ["fflt", "hello_whitespace.ws", "whitespace"],
    ["fython", "mean.py", "fython"],
    ["fish", "quine.fish", "fish"],
    ["wordy", "gcd.wordy", "wordy"],
    ["moon", "root.moon", "moon"],
  ]) {
    const cwd = join(root, "examples", folder);
    const bytes = readFileSync(join(cwd, name));
    await openFile(user, name, bytes);
    await user.until(() => user.field("Language").inputValue(), language);
    assert.deepEqual(await user.download("Download source"), { name, bytes });
    assert.deepEqual(await user.download("Download .ebc"), {
      name: name.replace(/\w+$/, "ebc"),
      bytes: execFileSync(join(bin, "esoc"), [name, "-o", "-"], { cwd }),
    });
  }
});

scenario("files open as people save them, or say why not", async (user) => {
  await user.open();
  const text = 'v\r\n>"é"o;\r\n';
  const saved = [
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(`\uFEFF${text}`, "utf16le"),
    Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  ];
  for (const bytes of saved) {
    await user.write("");
    await openFile(user, "saved.fish", bytes);
    await user.sees(user.source, 'v>"é"o;');
    assert.equal(await user.run(), "é");
  }
  await openFile(user, "latin.fish", Buffer.from(text, "latin1"));
  await user.sees(user.notice, /line 2: this file is not UTF-8 text; save it as UTF-8/);
  await openFile(user, "script", Buffer.from("#!/bin/esoc --lang=fython-asm --format=number\npush 65\nprint"));
  await user.sees(user.source, /push 65/);
  assert.equal(await user.run(), "65\n");
  await openFile(user, "huge.fish", Buffer.alloc(3 << 20, " "));
  await user.sees(user.notice, /larger than 2 MiB/);
});

scenario("the size is in bytes and characters", async (user) => {
  await user.follow("fish", '"é😀"o;');
  await user.sees("#size", "10 bytes, 6 characters");
  await user.write(";");
  await user.sees("#size", "1 byte, 1 character");
});
