// The site as a whole: its weight, its server, its looks and the keyboard.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { sizes } from "./browser.js";
import { bin, root } from "../../tools/bundle.js";
import { scenario } from "./scenario.js";

test("all that the playground needs is under 600 KB compressed, and names no folder of the build", () => {
  const files = readdirSync(join(bin, "playground"))
    .filter((name) => !/^(esovm-page|manual)|\.png$/.test(name))
    .map((name) => readFileSync(join(bin, "playground", name)));
  const size = files.reduce((sum, file) => sum + gzipSync(file).length, 0);
  assert.ok(size > 100_000 && size < 600_000, `${size} bytes`);
  assert.ok(!files.some((file) => file.includes(root)));
});

test("the lock file names no registry", () => {
  assert.doesNotMatch(readFileSync(join(root, "js/package-lock.json"), "utf8"), /"resolved": "\w+:/);
});

test("serve.js gives the site's files and no others", async (context) => {
  const script = join(root, "js/playground/serve.js");
  const server = spawn(process.execPath, [script, join(bin, "playground")]);
  context.after(() => server.kill());
  const [address] = /http:\S+/.exec(await once(server.stdout, "data"));
  const statusOf = async (path) => (await fetch(address + path)).status;
  assert.deepEqual(await Promise.all(["", "licences.txt", "missing", "..%2Fesoc"].map(statusOf)), [200, 200, 404, 404]);
});

scenario("a missing esovm.wasm gets a message", async (user, page, faults) => {
  await page.context().route("**/esovm.wasm", (route) => route.fulfill({ status: 404 }));
  await user.open();
  await user.sees(user.notice, /esovm.wasm could not be loaded/);
  await user.run(/esovm.wasm could not be loaded/);
  faults.length = 0;
});

scenario("every control has a name, and the Tab key reaches each", async (user, page) => {
  await user.open();
  await user.press("Step");
  await user.sees(user.status, "Paused.");
  assert.doesNotMatch(
    await page.locator("body").ariaSnapshot(),
    /- (button|textbox|combobox|checkbox|slider|grid|log|link)( \[|:|$)/m,
  );
  const controls = page.locator(
    "button:enabled:visible, select:visible, input:visible, textarea, .cm-content, #output, #grid .pointer",
  );
  await controls.evaluateAll((all) =>
    all.forEach((control) => control.addEventListener("focus", () => (control.dataset.reached = "yes"))),
  );
  for (let presses = 0; presses < 50; presses++) await page.keyboard.press("Tab");
  assert.deepEqual(
    await controls.evaluateAll((all) =>
      all.filter((control) => !control.dataset.reached).map((control) => control.outerHTML),
    ),
    [],
  );
  await user.write("7n;");
  await page.keyboard.press("Control+Enter");
  await user.sees(user.output, "7");
  assert.equal(await user.code(), "7n;");
});

/** WCAG's relative luminance. */
function luminance(colour) {
  const [red, green, blue] = colour
    .match(/[\d.]+/g)
    .map((part) => (part / 255 <= 0.04045 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

for (const [colorScheme, size] of [
  ["light", "desktop"],
  ["dark", "desktop"],
  ["light", "phone"],
  ["dark", "phone"],
]) {
  scenario(
    `every language fits a ${size}, and can be read in ${colorScheme}`,
    async (user, page) => {
      await user.open();
      for (const language of ["fish", "whitespace", "fflt", "fython", "wordy", "moon"]) {
        await user.field("Language").selectOption(language);
        await user.press("Step");
        await user.sees(user.status, "Paused.");
        await user.sees("#meanings", /\S/);
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), language);
        const back = luminance(
          await page
            .locator(".card")
            .first()
            .evaluate((card) => getComputedStyle(card).backgroundColor),
        );
        assert.equal(back < 0.5, colorScheme === "dark");
        const colours = await page
          .locator(".cm-line, .token, .note, #meanings td, h2")
          .evaluateAll((all) => all.map((text) => getComputedStyle(text).color));
        for (const front of new Set(colours.map(luminance)))
          assert.ok((Math.max(front, back) + 0.05) / (Math.min(front, back) + 0.05) >= 4.5, language);
      }
    },
    { colorScheme, viewport: sizes[size], hasTouch: size === "phone" },
  );
}
