// Input, output, limits and the debugger.
import assert from "node:assert/strict";
import { scenario } from "./scenario.js";

scenario("the input box and the initial stack", async (user) => {
  await user.follow("fish", "*noioin;");
  await user.field("Input").fill("é");
  await user.field("Initial stack").fill('"!" 6 100000000000000000000');
  assert.equal(await user.run(), "600000000000000000000!é-1");
  await user.field("Initial stack").fill("six");
  await user.run("It could not start.");
  await user.sees("#failures", /has six/);
});

scenario("output comes before the end, and a program waits for a typed line", async (user, page) => {
  await user.follow("fish", '"?"ov\n    >i:0(?;o');
  assert.equal(await user.run("Waiting for input."), "?");
  await page.keyboard.type("one\n");
  await user.sees(user.output, "?one\none\n");
  await user.sees(user.status, "Waiting for input.");
  await page.keyboard.type("two");
  await user.press("No more");
  await user.sees(user.status, /^Finished/);
  await user.sees(user.output, "?one\none\ntwotwo");
});

scenario("a run-time error has its place", async (user) => {
  await user.follow("whitespace-asm", "push 1\npush 0\ndiv\nend");
  await user.run("It stopped with an error.");
  await user.sees("#failures", /^error 3:1 division by zero/);
  await user.sees("#editor .present", "div");
});

scenario("Stop ends an endless loop, and one endless operation", async (user) => {
  for (const [language, code] of [
    ["fish", "1nv\n  >>"],
    ["fython-asm", "push 49\nprint 1\npush 3\npush 300000000\npow"],
  ]) {
    await user.follow(language, code);
    await user.press("Run");
    if (language === "fish") await user.sees(user.output, "1");
    await user.sees(user.status, "Running…");
    await user.press("Stop");
    assert.equal(await user.status.textContent(), "Stopped.");
  }
  await user.field("Language").selectOption("moon");
  await user.run();
});

scenario("endless output ends at its limit", async (user) => {
  await user.follow("fish", '"a"o');
  assert.equal(await user.run("Stopped at the limit of 256 MiB of output."), "a".repeat(100_000));
  await user.sees("#output-note", "Only the last 100,000 characters are shown.");
});

scenario("long output is scrolled to its end, and is copied as it was written", async (user) => {
  await user.follow("fish", "1+:nao:aa*a*5*=?;", { stack: "0" });
  const lines = Array.from({ length: 5000 }, (_, index) => `${index + 1}\n`).join("");
  assert.equal(await user.run(), lines);
  await user.until(() => user.output.evaluate((box) => box.scrollHeight - box.scrollTop - box.clientHeight < 30), true);
  const selected = await user.output.evaluate((box) => {
    getSelection().selectAllChildren(box);
    return getSelection().toString();
  });
  assert.equal(selected.trimEnd(), lines.trimEnd());
});

scenario("runaway memory ends at its limit", async (user) => {
  for (const [language, code] of [
    ["fish", "1"],
    ["whitespace-asm", "a: call a"],
    ["whitespace-asm", "push 1\na: add 1\ndup\ndup\nstore\njmp a"],
    ["fython-asm", "push 3\npush 99999999999\npow"],
  ]) {
    await user.follow(language, code);
    await user.run("Stopped at the memory limit of 256 MiB.");
  }
});

const counter = "push 3\nagain:\n  dup\n  dup\n  store\n  sub 1\n  dup\n  jz done\n  jmp again\ndone:\n  printi\n  end";

scenario("stepping shows the next instruction, the stack and the heap", async (user) => {
  await user.follow("whitespace-asm", counter);
  for (const [next, chips] of [
    ["push 3", /^push 3$/],
    ["dup", /^dup\|3$/],
    ["dup", /^dup\|3\|3$/],
    ["store", /^store\|3\|3\|3$/],
    ["sub 1", /\|3\|3 = 3$/],
  ]) {
    await user.press("Step");
    await user.sees("#state .chip", chips);
    await user.sees("#editor .present", next);
  }
  await user.press("Continue");
  await user.sees(user.status, /^Finished/);
  await user.sees(user.output, "0");
});

scenario("a breakpoint stops each time round, and can be taken away", async (user, page) => {
  await user.follow("whitespace-asm", counter);
  const margin = page.locator(".cm-lineNumbers .cm-gutterElement", { hasText: /^5$/ });
  await margin.click();
  await user.run("Paused.");
  await user.sees("#state .chip", "store|3|3|3");
  await user.press("Continue");
  await user.sees("#state .chip", "store|2|2|2|3 = 3");
  await margin.click();
  await user.press("Continue");
  await user.sees(user.status, /^Finished/);
});

scenario("variables are shown by name", async (user, page) => {
  await user.follow("wordy-pseudo", "ASSIGN $total LITERAL 42\nOUTNUM VALUE $total");
  await user.source.focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.press("F9");
  await user.run("Paused.");
  await user.sees("#state", /Variables\$?total = 42/);
});

scenario("the slider slows a run, which can be paused and sped up", async (user) => {
  await user.follow("fish", "0v\n >1+:aa*a*=?v\n            >n;");
  await user.field("Speed").fill("3");
  await user.press("Run");
  await user.sees("#state .chip", /^[1-9](\||$)/);
  await user.press("Pause");
  await user.sees(user.status, "Paused.");
  await user.field("Speed").press("End");
  await user.press("Continue");
  await user.sees(user.output, "1000");
});

scenario("the grid has the pointer, the changed cells and breakpoints", async (user, page) => {
  await user.follow("fish", '"n"d0p7ff*1p5 ;');
  await user.press("Step");
  await user.sees("#grid .pointer", '"');
  await user.press("Step");
  await user.sees("#grid .pointer", "n");
  await user.sees("#grid .changed", "");
  await page.getByRole("gridcell", { name: "5", exact: true }).click();
  await user.press("Continue");
  await user.sees("#grid .pointer", "5");
  await user.sees("#grid .changed", "n");
  await user.sees("#outside", /225,1 = 7/);
  await user.press("Continue");
  await user.sees(user.output, "5");
});

scenario("the grid starts below a #! line", async (user) => {
  await user.follow("fish", "#!/usr/bin/esoc\nv\n;");
  await user.press("Step");
  await user.sees("#grid .pointer", "v");
  await user.press("Step");
  await user.sees("#grid .pointer", ";");
});

scenario("an edit ends a run", async (user) => {
  await user.follow("fish", ">");
  await user.run("Running…");
  await user.write(";");
  await user.sees(user.status, "Stopped, because the source changed.");
});
