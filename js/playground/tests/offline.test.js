// The site with no network, and after a new release.
import assert from "node:assert/strict";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { bin } from "../../tools/bundle.js";
import { launch } from "./browser.js";

test("one visit is enough to work offline, and a new release replaces the old at once", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "esovm-site-"));
  cpSync(join(bin, "playground"), folder, { recursive: true });
  const site = await launch(folder);
  context.after(() => site.close().then(() => rmSync(folder, { recursive: true })));
  const { user } = await site.visit({ serviceWorkers: "allow" });
  const cacheNames = async () =>
    String(await user.page.evaluate(() => navigator.serviceWorker.controller && caches.keys()));
  const release = () => user.page.evaluate(() => window.release);

  await user.open();
  await user.until(cacheNames, /^esovm \/some\/where\/ \w+$/);
  site.setReachable(false);
  await user.follow("moon", "prt: offline");
  assert.equal(await user.run(), "offline\n");
  assert.match((await user.download("Download page")).name, /\.html$/);
  await user.page.goto(`${user.address}manual-fish.html`);
  assert.equal(await user.page.title(), "><>");

  site.setReachable(true);
  appendFileSync(join(folder, "page.js"), "window.release = 2;");
  const script = readFileSync(join(folder, "offline.js"), "utf8");
  writeFileSync(join(folder, "offline.js"), script.replace(/[0-9a-f]{64}/, "second"));
  await user.open();
  assert.equal(await release(), 2);
  await user.until(cacheNames, "esovm /some/where/ second");
  site.setReachable(false);
  await user.open();
  assert.equal(await release(), 2);
});
