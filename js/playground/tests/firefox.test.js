// One program in each language, in the Firefox on PATH or in FIREFOX. Playwright needs a patched build, and Puppeteer does not.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { bin, root } from "../../tools/bundle.js";
import { serve } from "./serve.js";
import { findProgram } from "./browser.js";

test("Firefox runs an example of each language, and stops at a breakpoint", async (context) => {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findProgram(process.env.FIREFOX, "firefox-esr", "firefox"),
  });
  const { server, address } = await serve(join(bin, "playground"));
  context.after(() => browser.close().then(() => server.close()));
  const page = await browser.newPage();
  page.setDefaultTimeout(Number(process.env.PATIENCE ?? 60) * 1000);
  const textOf = (selector) => page.$eval(selector, (found) => found.textContent);
  async function run() {
    await page.click("#run");
    await page.waitForFunction(() => !["", "Running…"].includes(document.getElementById("status").textContent));
    return textOf("#status");
  }

  await page.goto(address);
  for (const path of [
    "fflt/factorial.fflt",
    "fflt/hello_whitespace.ws",
    "fython/mean.py",
    "wordy/gcd.wordy",
    "moon/root.moon",
    "fish/fizzbuzz.fish",
  ]) {
    const [folder, name] = path.split("/");
    await page.select("#language", folder);
    await page.select("#examples", name);
    assert.match(await run(), /^Finished/, path);
    assert.equal(
      await textOf("#output"),
      readFileSync(join(root, "examples", path.replace(/\w+$/, "out")), "utf8"),
      path,
    );
  }
  await page.click("#mark");
  assert.equal(await run(), "Paused.");
});
