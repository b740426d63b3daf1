// The .vsix that was built, and its contents.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bin } from "../../tools/bundle.js";

export const scratch = mkdtempSync(join(tmpdir(), "esovm-vsix-"));
process.on("exit", () => rmSync(scratch, { recursive: true, maxRetries: 5 }));

export const vsix = join(
  bin,
  readdirSync(bin).find((name) => name.endsWith(".vsix")),
);
execFileSync("python3", ["-m", "zipfile", "-e", vsix, scratch]);
export const extension = join(scratch, "extension");
