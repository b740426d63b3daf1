// Links and drafts.
import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { promised } from "../../tools/frozen.js";
import { User, link } from "./browser.js";
import { scenario } from "./scenario.js";

const packed = (fields) => `#z=${deflateSync(fields).toString("base64url")}`;

async function share(user) {
  await user.press("Share link");
  await user.field("Link").waitFor();
  return new URL(await user.field("Link").inputValue()).hash;
}

scenario("released links open, and run nothing until asked", async (user) => {
  for (const [hash, output] of promised("links.txt").map((line) => line.split(" "))) {
    await user.open(hash);
    await user.sees("#meanings", /\S/);
    await user.button("Back to my own work").waitFor();
    assert.deepEqual(
      [await user.status.textContent(), await user.output.textContent(), user.page.workers().length],
      ["", "", 1],
    );
    assert.equal(await user.run(), output);
  }
});

scenario("a shared link holds everything, and a long one is compressed", async (user, page) => {
  for (const [padding, form] of [
    ["", /^#lang=fish&code=[\w%.-]+&input=[\w%.-]+&stack=\S+&options=--exact-fractions$/],
    ["\n&=+%#😀".repeat(400), /^#z=[\w-]{20,400}$/],
  ]) {
    const code = `,nio;${padding}`;
    await user.open();
    await user.write(code);
    await user.field("Input").fill("& #");
    await user.field("Initial stack").fill("1 3");
    await user.field("Exact fractions").check();
    const hash = await share(user);
    assert.match(hash, form);
    const other = new User(await (await page.context().browser().newContext()).newPage(), user.address);
    await other.open(hash);
    await other.button("Back to my own work").waitFor();
    assert.equal(await other.run(), "1/3&");
    assert.equal(await other.code(), code);
    await other.page.context().close();
  }
});

scenario("work survives a reload, a change of language and a link", async (user, page) => {
  await user.open();
  await user.write("1n;");
  await user.field("Input").fill("mine");
  await user.field("Language").selectOption("moon");
  await user.field("Language").selectOption("fish");
  await page.reload();
  await user.sees(user.source, "1n;");

  await user.follow("fish", "2n;");
  await user.write("3n;");
  await page.reload();
  await user.sees(user.source, "3n;");
  await user.press("Back to my own work");
  await user.sees(user.source, "1n;");
  assert.equal(await user.field("Input").inputValue(), "mine");

  await page.evaluate((hash) => (location.hash = hash), link("fish", "4n;"));
  await user.sees(user.source, "4n;");
  await user.open();
  await user.sees(user.source, "1n;");
});

scenario("Undo brings back what an example replaced", async (user, page) => {
  await user.open();
  await user.write("1n;");
  await user.field("Examples").selectOption("hello.fish");
  await user.sees(user.source, /olleH/);
  await user.source.focus();
  await page.keyboard.press("Control+z");
  await user.sees(user.source, "1n;");
});

scenario("a browser that keeps nothing says so, and still runs", async (user, page) => {
  await page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => JSON.parse("") }));
  await user.open();
  await user.write("1n;");
  await user.sees(user.notice, /will not keep your work/);
  assert.equal(await user.run(), "1");
});

scenario("a damaged link gets a message, and leaves the work alone", async (user) => {
  await user.open();
  await user.write("1n;");
  for (const [hash, reason] of [
    ["#lang=fish&code=%E2%8", /cut short/],
    ["#lang=fish", /does not name/],
    ["#lang=cobol&code=", /no language “cobol”/],
    ["#lang=fish&code=&options=--emit=asm", /no option/],
    ["#lang=fflt&code=&options=--division=round", /no option “--division=round”/],
    ["#lang=fflt&code=&options=--eof", /no option/],
    ["#lang=fish&code=&options=--classic=no", /no option/],
    ["#z=!!!", /cut short/],
    [packed(`lang=fish&code=${Math.PI}`).slice(0, -6), /cut short/],
    [packed(`lang=fish&code=${"a".repeat(50 << 20)}`), /too large/],
  ]) {
    await user.open(hash);
    await user.sees(user.notice, new RegExp(`^This link is damaged: .*${reason.source}`));
    await user.sees(user.source, "1n;");
  }
});

scenario("markup stays text in the source, the output, an error and a link", async (user, page) => {
  const markup = "<script>alert(1)</script><img/src=x/onerror=alert(2)>";
  const isInert = async () => assert.equal(await page.locator("body script, body img[src]").count(), 0);
  await user.follow("fish", `i:0(?;o\n${markup}`, { input: markup, stack: `"${markup}"` });
  await user.sees(user.source, /<script>alert/);
  assert.equal(await user.run(), markup);
  await isInert();
  await user.follow("wordy-pseudo", "<script>alert</script>");
  await user.sees("#problems", /<script>/);
  await page.locator(".cm-lintRange-error").first().hover();
  await user.sees(".cm-diagnostic", /<script>/);
  await user.run("It does not compile.");
  await user.sees("#failures", /<script>/);
  await isInert();
  await user.follow("whitespace-asm", "push 0\nreadi\nend", { input: markup });
  await user.run("It stopped with an error.");
  await user.sees("#failures", /<script>/);
  await isInert();
  await user.open(link(markup, ""));
  await user.sees(user.notice, /<script>/);
  await isInert();
});
