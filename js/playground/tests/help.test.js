// The reference, the bytecode, the manual and the wording of messages.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bin } from "../../tools/bundle.js";
import { scenario } from "./scenario.js";

const tab = (page, name) => page.getByRole("tab", { name }).click();

scenario("the reference follows the language, and has its options and its page", async (user, page) => {
  await user.open();
  await tab(page, "Reference");
  await user.sees("#instructions tr", /@rotate threeMove the top beneath the next two/);
  await user.sees("#option-help li", /code.golf: the dialect of code.golf/);
  await user.field("Language").selectOption("whitespace");
  await user.sees("#instructions tr", /^SS npush nPush n\./);
  await user.sees("#option-help li", /At end of input: read N/);
  const [manual] = await Promise.all([
    page.context().waitForEvent("page"),
    page.getByRole("link", { name: "in the manual" }).click(),
  ]);
  assert.equal(await manual.getByRole("heading", { level: 1 }).textContent(), "FFLT and Whitespace");
});

scenario("the bytecode and the source lead to each other", async (user, page) => {
  await user.follow("whitespace-asm", "push 6\nmul 7\nprinti");
  await tab(page, "Bytecode");
  await user.sees("#listing .chosen .detail", "  push 6");
  await user.source.focus();
  await page.keyboard.press("ArrowDown");
  await user.sees("#listing .chosen .detail", "  push 7|  mul");
  await user.button("3:1").click();
  await page.keyboard.type("dup ");
  assert.equal(await user.code(), "push 6\nmul 7\ndup printi");
  await user.field("Optimised").check();
  await user.sees("#listing .detail", /push 42/);
  await user.write("nonsense");
  await user.sees("#bytecode-note", "It does not compile.");
});

scenario("messages name the page's controls", async (user) => {
  await user.follow("whitespace-asm", "push 1; printi\nreadc 0\nreadc 0", { input: "a" });
  await user.sees("#problems", /use the option “; separates instructions”, and /);
  await user.field("; separates instructions").check();
  await user.run("It stopped with an error.");
  await user.sees("#failures", /\(see the option “At end of input”\)$/);
  await user.follow("whitespace", "SSSTL TLST");
  await user.sees("#problems", /use the language “Whitespace in letters”/);
  await user.follow("wordy", "ASSIGN n 5");
  await user.sees("#problems", /the language “Wordy pseudo-code” or “Wordy prose” says/);
});

test("every link of the manual leads to a page and a heading", () => {
  const textOf = (name) => readFileSync(join(bin, "playground", name), "utf8");
  const links = readdirSync(join(bin, "playground"))
    .filter((name) => name.startsWith("manual"))
    .flatMap((name) => [...textOf(name).matchAll(/<a href="(manual[^"#]*)#?([^"]*)"/g)]);
  assert.ok(links.length > 50);
  assert.deepEqual(
    links.filter(([, page, anchor]) => !textOf(page).includes(anchor ? `id="${anchor}"` : "<h1")).map(([link]) => link),
    [],
  );
});

scenario("the reference of an assembly has its labels, names and macros, and no spellings", async (user, page) => {
  await user.open();
  await tab(page, "Reference");
  for (const [language, syntax, first] of [
    ["whitespace-asm", /again:A label.*macro NAME/, /^push nPush n/],
    ["fython-asm", /again:A label/, /^push vPush v/],
    ["wordy-pseudo", /\$totalA name/, /^ASSIGN id x/],
  ]) {
    await user.field("Language").selectOption(language);
    await user.sees("#instructions tr", first);
    await user.sees("#syntax tr", syntax);
  }
});

scenario("the note after a conversion says what it kept", async (user) => {
  await user.follow("fython-asm", "push 7 # seven\nprint", { options: "--format=number" });
  await user.field("Convert to").selectOption("fython");
  await user.sees(
    user.notice,
    /^This behaves as the Fython assembly did, but comments .* Its first line sets the options/,
  );
  assert.equal(await user.run(), "7\n");
});
