// Nothing that a person typed is lost.
import assert from "node:assert/strict";
import { User } from "./browser.js";
import { scenario } from "./scenario.js";

const drafts = (user) => user.page.getByRole("dialog").getByRole("listitem");

async function restore(user, text) {
  await user.press("Earlier drafts");
  await drafts(user).filter({ hasText: text }).getByRole("button", { name: "Restore" }).click();
  await user.sees(user.source, text);
}

scenario(
  "a replaced draft outlives a change of language and a reload, with its input and options",
  async (user, page) => {
    await user.open();
    assert.equal(await user.button("Earlier drafts").isVisible(), false);
    await user.field("Language").selectOption("moon");
    await user.write("prt: mine");
    await user.field("Input").fill("given");
    await user.field("Bytes").check();
    await user.field("Examples").selectOption("root.moon");
    await user.sees(user.notice, /Earlier drafts/);
    await user.field("Language").selectOption("fish");
    await page.reload();
    await user.write("1n;");
    await restore(user, "prt: mine");
    assert.deepEqual(
      [
        await user.field("Language").inputValue(),
        await user.field("Input").inputValue(),
        await user.field("Bytes").isChecked(),
      ],
      ["moon", "given", true],
    );
    await user.field("Language").selectOption("fish");
    await user.sees(user.source, "1n;");
  },
);

scenario("Undo brings back the input and the options, and keeps what was typed since", async (user, page) => {
  await user.open();
  await user.write("13,n;");
  await user.field("Input").fill("given");
  await user.field("Initial stack").fill("7");
  await user.field("Exact fractions").check();
  await user.field("Examples").selectOption("hello.fish");
  await user.field("Input").fill("since");
  await user.source.focus();
  await page.keyboard.press("Control+z");
  assert.deepEqual(
    [await user.field("Input").inputValue(), await user.field("Initial stack").inputValue()],
    ["given", "7"],
  );
  assert.equal(await user.run(), "1/3");
  await restore(user, /olleH/);
  assert.equal(await user.field("Input").inputValue(), "since");
});

scenario("a conversion or an opened file keeps the other form's draft", async (user) => {
  await user.open();
  await user.field("Language").selectOption("fflt");
  await user.write("TTT mine");
  await user.field("Language").selectOption("whitespace-asm");
  await user.field("Convert to").selectOption("fflt");
  await user.sees(user.notice, /./);
  await restore(user, "TTT mine");
  await user
    .field("File to open")
    .setInputFiles({ name: "a.fflt", buffer: Buffer.from("FTF"), mimeType: "text/plain" });
  await user.sees(user.source, "FTF");
  await restore(user, "TTT mine");
});

scenario("a second tab overwrites nothing", async (user, page) => {
  const other = new User(await page.context().newPage(), user.address);
  await user.open();
  await other.open();
  await user.write("'first'");
  await other.until(() => other.page.evaluate(() => localStorage["esovm draft fish"]), /first/);
  await other.write("'second'");
  await user.until(() => page.evaluate(() => localStorage["esovm draft fish"]), /second/);
  await page.reload();
  await user.sees(user.source, "'second'");
  await restore(user, "'first'");
  await restore(user, "'second'");
});

scenario("edits to a link's program outlive its tab", async (user, page) => {
  await user.follow("fish", "2n;");
  await user.write("3n;");
  const later = new User(await page.context().newPage(), user.address);
  await page.close();
  await later.open();
  await restore(later, "3n;");
});

scenario("a long source is saved though the page is left at once", async (user, page) => {
  await user.open();
  const buffer = Buffer.from("1~\n".repeat(20_000));
  await user.field("File to open").setInputFiles({ name: "long.fish", buffer, mimeType: "text/plain" });
  await user.sees("#size", /^60,000 bytes/);
  await user.source.focus();
  await page.keyboard.type("last");
  await page.reload();
  assert.match(await user.code(), /^last1~/);
});

scenario("with no room to keep a draft, it asks before it replaces it", async (user, page, faults) => {
  await user.open();
  await user.write("1n;");
  await page.evaluate(() => (Storage.prototype.setItem = () => JSON.parse("")));
  await user.field("Examples").selectOption("hello.fish");
  assert.match(faults.pop(), /^a dialog: This browser has no room/);
  await user.sees(user.source, "1n;");
});

scenario("a download has an example's name only while it has its text", async (user) => {
  await user.open();
  await user.field("Examples").selectOption("hello.fish");
  assert.equal((await user.download("Download source")).name, "hello.fish");
  await user.write("1n;");
  assert.equal((await user.download("Download source")).name, "program.fish");
  assert.equal((await user.download("Download .ebc")).name, "program.ebc");
});

scenario("a banner about a file goes with the next run", async (user) => {
  await user.open();
  await user.field("File to open").setInputFiles({ name: "a.ebc", buffer: Buffer.from("no"), mimeType: "text/plain" });
  await user.sees(user.notice, /a.ebc cannot be opened/);
  await user.run();
  await user.sees(user.notice, "");
});

const hashOf = (page) => new URL(page.url()).hash;

scenario("a link that was shared and then edited opens again, and the edit is kept", async (user, page) => {
  await user.open();
  await user.write("1n;");
  await user.press("Share link");
  await user.field("Link").waitFor();
  const address = await user.field("Link").inputValue();
  await page.reload();
  await user.sees(user.source, "1n;");
  await user.write("2n;");
  await page.goto(address);
  await user.sees(user.source, "1n;");
  await restore(user, "2n;");
});

scenario("an edited link says so, and its banner and address go with it", async (user, page) => {
  await user.follow("fish", "1n;");
  const address = page.url();
  await user.write("2n;");
  await page.reload();
  await user.sees(user.source, "2n;");
  await user.sees("#origin", /^You have changed/);
  assert.equal(hashOf(page), "");
  await page.goto(address);
  await user.sees(user.source, "1n;");
  await user.sees("#origin", "This program came from a link.");
  await user.field("Examples").selectOption("hello.fish");
  assert.deepEqual([await page.locator("#linked").isVisible(), hashOf(page)], [false, ""]);
  await page.reload();
  await user.sees(user.source, /olleH/);
  await restore(user, "2n;");
});

for (const [state, refuse] of Object.entries({
  full: () => (Storage.prototype.setItem = () => JSON.parse("")),
  blocked: () => Object.defineProperty(window, "localStorage", { get: () => JSON.parse("") }),
}))
  scenario(
    `with storage ${state}, work lasts as long as the page, which asks before it goes`,
    async (user, page, faults) => {
      await page.addInitScript(refuse);
      await user.follow("moon", "prt: 1");
      await user.write("prt: linked");
      await user.field("Language").selectOption("fish");
      await user.write("1n;");
      await user.field("Language").selectOption("moon");
      await restore(user, "prt: linked");
      await user.field("Language").selectOption("fish");
      await user.sees(user.source, "1n;");
      await page.close({ runBeforeUnload: true });
      await user.until(() => faults.length, 1);
      assert.match(faults.pop(), /^a dialog/);
    },
  );

scenario("it asks for lasting storage once there is something to keep", async (user, page) => {
  await page.addInitScript(
    () => navigator.storage && (navigator.storage.persist = async () => (window.asked = (window.asked ?? 0) + 1)),
  );
  await user.open();
  await user.field("Language").selectOption("moon");
  assert.equal(await page.evaluate(() => window.asked), undefined);
  await user.write("prt: 1");
  await user.write("prt: 2");
  assert.equal(await page.evaluate(() => window.asked), 1);
});

scenario("an earlier draft has its time and first line, and can be deleted", async (user, page) => {
  await user.open();
  for (const code of ["\n1n;\nmore", "2n;"]) {
    await user.write(code);
    await user.field("Examples").selectOption("hello.fish");
  }
  await user.press("Earlier drafts");
  await user.sees(
    drafts(user),
    /^><>, .*\d:\d\d:\d\d.*, 3 characters2n;RestoreDelete\|><>, .*8 characters1n;RestoreDelete$/,
  );
  for (const index of [0, 1, 1]) await drafts(user).nth(index).getByRole("button").last().click();
  await page.reload();
  await user.press("Earlier drafts");
  await user.sees(drafts(user).locator("code"), "1n;");
});
