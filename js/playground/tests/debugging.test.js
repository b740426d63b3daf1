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

scenario("the state of a pause goes when the machine does", async (user, page) => {
  await user.follow("whitespace-asm", "push 7\na: jmp a");
  await user.press("Step");
  for (const ending of ["Continue", "Stop"]) {
    await user.sees(user.status, "Paused.");
    await user.press("Step");
    await user.sees("#state .chip", /7/);
    await user.press(ending);
    await user.until(() => page.locator("#state .chip:visible, #editor .present").count(), 0);
    if (ending === "Continue") await user.press("Pause");
  }
});

scenario("running out of memory has a place and a state", async (user) => {
  await user.follow("whitespace-asm", "push 5\nf: call f");
  await user.run(/memory limit/);
  await user.sees("#failures", /^error 2:4 memory limit/);
  await user.sees("#state .chip", /^5\|call f at 2:4/);
  await user.follow("fython-asm", "push 3\npush 700000000\npow");
  await user.run(/memory limit/);
  await user.sees("#failures", /^error 3:1 /);
  await user.sees("#state .chip", /^3\|700000000/);
});

async function isInside(inner, outer) {
  const [a, b] = [await inner.boundingBox(), outer.boundingBox ? await outer.boundingBox() : { x: 0, y: 0, ...outer }];
  return a.x >= b.x && a.y >= b.y && a.x + a.width <= b.x + b.width + 1 && a.y + a.height <= b.y + b.height + 1;
}

scenario("the pointer of ><> is kept in sight", async (user, page) => {
  await user.follow("fish", `v\n${" \n".repeat(25)}>${" ".repeat(155)}i;`);
  await user.run("Waiting for input.");
  await user.until(() => isInside(page.locator("#grid .pointer"), page.locator("#machine-view")), true);
  await user.until(() => isInside(page.locator("#editor .present"), page.locator("#editor")), true);
});

scenario("the keyboard's focus outlives a button that goes", async (user, page) => {
  const focused = () => page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel);
  await user.follow("fish", ">");
  for (const [name, next] of [
    ["Run", "run"],
    ["Stop", "run"],
    ["Breakpoint", "mark"],
    ["Clear the breakpoints", "mark"],
    ["Back to my own work", "Source"],
  ]) {
    await user.button(name).press("Enter");
    await user.until(focused, next);
  }
});

scenario(
  "on a phone, each menu shows its choice, and an error is brought on screen",
  async (user, page) => {
    await user.open();
    await user.field("Language").selectOption("whitespace-stl");
    await user.write("SS STL\nTLST TLST");
    await user.field("Examples").selectOption("launch.stl");
    await user.field("Language").selectOption("whitespace-stl");
    for (const menu of await page.locator("header select:visible").all()) {
      const isWhole = await menu.evaluate((select) => {
        const pen = document.createElement("canvas").getContext("2d");
        pen.font = window.getComputedStyle(select).font;
        return pen.measureText(select.selectedOptions[0].text).width + 30 < select.clientWidth;
      });
      assert.ok(isWhole && (await isInside(menu, sizes.phone)));
    }
    await user.write("SS STL\nTLST TLST");
    await user.run("It stopped with an error.");
    await user.until(() => isInside(page.locator("#failures"), sizes.phone), true);
  },
  { viewport: sizes.phone, hasTouch: true },
);

scenario("the long example is in the menu, and its variables are shown by name", async (user) => {
  await user.open();
  await user.field("Language").selectOption("whitespace-asm");
  await user.field("Examples").selectOption("queens.wsa");
  await user.sees(".cm-content", /define SIZE 8/);
  await user.press("Run");
  await user.sees(user.output, /92 solutions/);
  await user.sees("#state", /solutions = 92.*queen_in = \[7 /);
});
