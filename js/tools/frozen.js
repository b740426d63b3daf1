// What the releases promised, from tests/frozen.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./bundle.js";

const frozen = join(root, "tests/frozen");

export const releases = readdirSync(frozen)
  .filter((name) => name.startsWith("release-"))
  .map((name) => join(frozen, name));

/**
 * The lines of each release's file of that name.
 * @param {string} name
 */
export function promised(name) {
  const lines = releases.flatMap((release) => readFileSync(join(release, name), "utf8").trimEnd().split("\n"));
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
