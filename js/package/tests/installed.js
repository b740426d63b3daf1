// The package as a user has it: installed from the tarball, outside the checkout.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bin } from "../../tools/bundle.js";

export const project = mkdtempSync(join(tmpdir(), "esovm-npm-"));
process.on("exit", () => rmSync(project, { recursive: true }));
const tarball = readdirSync(join(bin, "npm")).find((name) => name.endsWith(".tgz"));
writeFileSync(join(project, "package.json"), '{ "type": "module" }');
execFileSync("npm", ["install", "--silent", "--offline", join(bin, "npm", tarball)], { cwd: project });
writeFileSync(join(project, "entry.js"), 'export * from "esovm";');

export const esovm = await import(pathToFileURL(join(project, "entry.js")).href);
