// Programs that are handed out: as a single page, or as an .ebc file.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { bin } from "../../tools/bundle.js";
import { scenario } from "./scenario.js";

const folder = mkdtempSync(join(tmpdir(), "esovm-page-"));
after(() => rmSync(folder, { recursive: true }));

function emit(name, code, form, ...more) {
  writeFileSync(join(folder, name), code);
  execFileSync(join(bin, "esoc"), [name, `--emit=${form}`, ...more], { cwd: folder });
  return join(folder, name.replace(/\w+$/, form));
}

const offline = { offline: true };

scenario(
  "a page runs from a file, with no network, and keeps text as text",
  async (user, page) => {
    const name = "<img src=x onerror=alert(1)>é.moon";
    const path = emit(name, "prt: </script><b>bold</b>", "html");
    assert.ok(statSync(path).size < 1_000_000);
    await page.goto(pathToFileURL(path).href);
    await user.sees(user.output, "</script><b>bold</b>\n");
    assert.deepEqual(
      [await page.title(), await page.locator("h1").textContent(), await page.locator("img, #output b").count()],
      [name, name, 0],
    );
  },
  offline,
);

scenario(
  "a page takes typed and given input, shows errors, and stops",
  async (user, page) => {
    await page.goto(pathToFileURL(emit("echo.fish", "i:a=?vo\n     >", "html")).href);
    await user.sees(user.status, "Waiting for input.");
    await user.field("Typed line").fill("hi");
    await user.press("Send");
    await user.sees(user.output, "hi\nhi");
    await user.press("Stop");
    await user.sees(user.status, "Stopped.");

    await page.goto(pathToFileURL(emit("fails.fish", "io+", "html")).href);
    await user.sees(user.status, "Waiting for input.");
    await user.field("Input").fill("x");
    assert.equal(await user.run(/error/), "x");
    await user.sees("#failures", /1:3 too few values/);
  },
  offline,
);

const open = (user, name, buffer) =>
  user.field("File to open").setInputFiles({ name, buffer, mimeType: "application/octet-stream" });

scenario("the playground's page is the one that esoc writes", async (user) => {
  await user.open();
  await open(user, "a.fish", Buffer.from("67*n;"));
  await user.sees(user.source, "67*n;");
  assert.deepEqual(await user.download("Download page"), {
    name: "a.html",
    bytes: readFileSync(emit("a.fish", "67*n;", "html")),
  });
});

scenario("an .ebc file runs, a damaged one is named, and the draft is kept", async (user, page) => {
  await user.open();
  await user.write("1n;");
  const bytecode = readFileSync(emit("a.moon", "prt: compiled", "ebc"));
  await open(user, "short.ebc", bytecode.subarray(0, 40));
  await user.sees(user.notice, /^short.ebc cannot be opened: truncated/);
  await open(user, "a.ebc", bytecode);
  await user.sees("#origin", /^a.ebc is compiled/);
  await user.field("Input").fill("unused");
  assert.equal(await user.run(), "compiled\n");
  assert.equal((await user.download("Download page")).name, "a.html");
  await user.press("Back to my own work");
  assert.equal(await user.code(), "1n;");
  await page.reload();
  await user.sees(user.source, "1n;");
});

const boxes = (user) => Promise.all(["Initial stack", "Input"].map((name) => user.field(name).inputValue()));

scenario("a download stores the two boxes, and opening it fills them", async (user) => {
  const code = "no>i:0(?;o20.";
  writeFileSync(join(folder, "in"), "typed");
  const flags = ["-s", "=", "-v", "7", "--input=in"];
  await user.open();
  await open(user, "b.fish", Buffer.from(code));
  await user.sees(user.source, code);
  await user.field("Initial stack").fill('"=" 7');
  await user.field("Input").fill("typed");
  assert.deepEqual((await user.download("Download page")).bytes, readFileSync(emit("b.fish", code, "html", ...flags)));
  assert.deepEqual((await user.download("Download .ebc")).bytes, readFileSync(emit("b.fish", code, "ebc", ...flags)));

  await open(user, "plain.ebc", readFileSync(emit("b.fish", code, "ebc")));
  await user.sees("#origin", /^plain.ebc/);
  assert.deepEqual(await boxes(user), ['"=" 7', "typed"]);

  writeFileSync(join(folder, "in"), Buffer.from("a\r\n\xff", "latin1"));
  const odd = readFileSync(
    emit("b.fish", "noo>i:0(?;n30.", "ebc", "--bytes", "-s", 'x"', "-v", "1.5", "--input=in", "--about=Odd."),
  );
  await open(user, "odd.ebc", odd);
  await user.sees(user.notice, "Odd.");
  assert.deepEqual(await boxes(user), ['"x" 34 1.5', "a\n\ufffd"]);
  assert.equal(await user.run(), '1.5"x971310255');
});

scenario(
  "a page starts with what it stores, and shows that",
  async (user, page) => {
    writeFileSync(join(folder, "in"), "!");
    await page.goto(
      pathToFileURL(emit("c.fish", "*nio;", "html", "-v", "6", "7", "--input=in", "--about=<b>Times")).href,
    );
    await user.sees(user.output, "42!");
    await user.sees("#about", "<b>Times");
    assert.deepEqual(await boxes(user), ["6 7", "!"]);
    await user.field("Initial stack").fill("2 3");
    await user.press("Run");
    await user.sees(user.output, "6!");
  },
  offline,
);
