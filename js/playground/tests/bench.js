// Times the workloads on the page, from Run to the verdict, beside esovm's whole process. The best of RUNS, or of 3.
// Usage: node bench.js [TEXT], for the workloads whose names contain that.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { launch } from "./browser.js";
import { bin, root } from "../../tools/bundle.js";

const languages = { ".fflt": "fflt", ".fish": "fish", ".fya": "fython-asm", ".wordy": "wordy", ".moon": "moon" };
const folder = join(root, "bench/workloads");
const workloads = readdirSync(folder, { recursive: true }).filter(
  (name) => extname(name) in languages && name.includes(process.argv[2] ?? ""),
);

function timeOnPage() {
  const [start, status] = [performance.now(), document.getElementById("status")];
  document.getElementById("run").click();
  return new Promise((resolve) => {
    new MutationObserver(() => status.textContent !== "Running…" && resolve(performance.now() - start)).observe(
      status,
      { childList: true },
    );
  });
}

const site = await launch();
const { user } = await site.visit();
const ratios = new Map();
const row = (name, ...figures) =>
  console.log(name.padEnd(20), ...figures.map((figure) => String(figure.toFixed?.(2) ?? figure).padStart(9)));
row("seconds", "esovm", "Chromium", "ratio");
for (const path of workloads.sort().map((name) => join(folder, name))) {
  const language = languages[extname(path)];
  const inputPath = path.replace(/\w+$/, "in");
  const input = existsSync(inputPath) ? readFileSync(inputPath, "utf8") : "";
  const options = language === "fython-asm" ? ["--format=number"] : [];
  const bytecode = join(bin, "wasm/workload.ebc");
  execFileSync(join(bin, "esoc"), [path, ...options, "-o", bytecode]);
  const expected = execFileSync(join(bin, "esovm"), [bytecode], { input, maxBuffer: 1 << 30 });
  await user.follow(language, readFileSync(path, "utf8"), { input, options: options.join(" ") });
  let [native, page] = [Infinity, Infinity];
  for (let run = 0; run < Number(process.env.RUNS ?? 3); run++) {
    const start = performance.now();
    execFileSync(join(bin, "esovm"), [bytecode], { input, stdio: ["pipe", "ignore", "inherit"] });
    native = Math.min(native, performance.now() - start);
    page = Math.min(page, await user.page.evaluate(timeOnPage));
    assert.match(await user.status.textContent(), /^Finished/);
    assert.equal(await user.output.textContent(), String(expected.subarray(-100_000)), path);
  }
  row(basename(path), native / 1000, page / 1000, page / native);
  for (const group of [language, "all"]) ratios.set(group, [...(ratios.get(group) ?? []), page / native]);
}
await site.close();

row("\ngeometric means");
for (const [group, list] of ratios)
  row(group, "", "", list.reduce((product, ratio) => product * ratio) ** (1 / list.length));
