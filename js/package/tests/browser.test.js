// The module in a browser, with no bundler.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { launch } from "../../playground/tests/browser.js";
import { project } from "./installed.js";

const folder = join(project, "node_modules/esovm/dist");
writeFileSync(join(folder, "index.html"), "<!doctype html>");

for (const hasWorker of [true, false]) {
  test(`short and endless runs, ${hasWorker ? "with a worker" : "where no worker can start"}`, async (context) => {
    const site = await launch(folder);
    context.after(() => site.close());
    const { page } = (await site.visit()).user;
    if (!hasWorker) await page.context().route("**/web-worker.js", (route) => route.abort());
    await page.goto(site.address);
    const results = await page.evaluate(async () => {
      const { run } = await import("./web.js");
      const controller = new AbortController();
      const spin = { language: "fish", source: "7nv\n  >" };
      return [
        (await run({ language: "fish", source: "67*n;" })).output,
        (await run({ ...spin, maxWork: 1e7 })).status,
        await run({ ...spin, signal: controller.signal, onOutput: () => setTimeout(() => controller.abort()) }).catch(
          (error) => error.name,
        ),
      ];
    });
    assert.deepEqual(results, ["42", "work-limit", "AbortError"]);
  });
}
