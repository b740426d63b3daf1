// Breakpoints that can be trusted, and the machine that is shown.
import assert from "node:assert/strict";
import { sizes } from "./browser.js";
import { scenario } from "./scenario.js";

const margin = (page, line) =>
  page.locator(".cm-lineNumbers .cm-gutterElement", { hasText: new RegExp(`^${line}$`) }).last();

scenario("a breakpoint on a label stops at the next instruction", async (user, page) => {
  for (const [language, code, next] of [
    ["whitespace-asm", "push 1\nhere:\n\nprinti", "printi"],
    ["moon", "prt: 1\nflg: here\nprt: 2", "prt: 2"],
    ["fython-asm", "push 1\nhere:\nabs", "abs"],
  ]) {
    await user.follow(language, code);
    await margin(page, 2).click();
    await user.run("Paused.");
    await user.sees("#editor .present", next);
  }
});

scenario("one on the first instruction stops once, and one can be set while it runs", async (user, page) => {
  await user.follow("whitespace-asm", "push 0\na: add 1\njmp a");
  await margin(page, 1).click();
  await user.run("Paused.");
  await user.press("Continue");
  await user.sees(user.status, "Running…");
  await margin(page, 3).click();
  await user.sees("#editor .present", "jmp a");
});

scenario("a cell's breakpoint is seen in the source, moves with its cell, and goes with it", async (user, page) => {
  await user.follow("fish", "12+n;");
  await user.press("Step");
  await page.getByRole("gridcell", { name: "+", exact: true }).click();
  await user.press("Stop");
  await user.sees("#editor .marked", "+");
  await user.source.focus();
  await page.keyboard.press("Control+Home");
  await page.keyboard.type("3~");
  await user.run("Paused.");
  await user.sees("#grid .pointer", "+");
  await user.write("45*6+n;");
  await user.sees("#editor .marked", "");
  assert.equal(await user.run(), "26");
  await user.source.focus();
  await page.keyboard.press("Control+Home");
  await page.keyboard.press("F9");
  await user.sees("#editor .marked", "4");
  await user.press("Clear the breakpoints");
  assert.equal(await user.run(), "26");
});

scenario("a line's breakpoint goes when the text is replaced", async (user, page) => {
  await user.follow("moon", "prt: 1\nprt: 2\nprt: 3");
  await margin(page, 2).click();
  await user.write("prt: 4\nprt: 5");
  assert.equal(await user.run(), "4\n5\n");
});

scenario("after an error the machine is as the instruction found it", async (user) => {
  await user.follow("fish", "123+++n;");
  await user.run("It stopped with an error.");
  await user.sees("#state .chip", "6");
  await user.press("Step");
  await user.sees(user.status, "Paused.");
  await user.press("Continue");
  await user.sees(user.status, "It stopped with an error.");
  await user.sees("#state .chip", "6");
  await user.follow("whitespace-asm", "push 100000\na: sub 1 call f jmp a\nf: push 9 copy 1 div drop ret");
  await user.run("It stopped with an error.");
  await user.sees("#state .chip", "0|9|0|call f at 2:10");
});

scenario("a huge number is shown by its start", async (user) => {
  await user.follow("fython-asm", "push 2\npush 82589933\npow");
  await user.run();
  await user.sees("#state .chip", /^14889444574\d{189}\.\.\. \(about 24862048 digits\)/);
});

scenario(
  "on a phone, stepping shows the source once, and the output too",
  async (user, page) => {
    await user.open();
    for (const language of ["fish", "whitespace-asm", "moon"]) {
      await user.field("Language").selectOption(language);
      await user.press("Step");
      await page.locator("#machine").waitFor();
      assert.equal(await user.source.isVisible(), language !== "fish");
      assert.equal(await page.locator("#grid").isVisible(), language === "fish");
      for (const shown of [user.button("Step"), page.locator("#machine"), user.output]) {
        const { y, height } = await shown.boundingBox();
        assert.ok(y >= 0 && y + height <= sizes.phone.height, `${language}: ${y} + ${height}`);
      }
      await user.press("Stop");
      assert.deepEqual([await user.source.isVisible(), await page.locator("#grid").isVisible()], [true, false]);
    }
  },
  { viewport: sizes.phone, hasTouch: true },
);
