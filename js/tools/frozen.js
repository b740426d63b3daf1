// What the releases promised, from tests/frozen.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./bundle.js";

/**
 * The lines of each release's file of that name.
 * @param {string} name
 */
export function promised(name) {
  const folder = join(root, "tests/frozen");
  const lines = readdirSync(folder)
    .filter((release) => release.startsWith("release-"))
    .flatMap((release) =>
      readFileSync(join(folder, release, name), "utf8")
        .trimEnd()
        .split("\n"),
    );
  assert.ok(lines.length, `no release has ${name}`);
  return lines;
}

/**
 * @param {string} name
 * @param {string[]} today
 */
export function assertKept(name, today) {
  assert.deepEqual(
    promised(name).filter((line) => !today.includes(line)),
    [],
  );
}
