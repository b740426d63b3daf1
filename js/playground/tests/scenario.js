import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launch } from "./browser.js";

let site;
before(async () => (site = await launch()));
after(() => site.close());

/** A test with a new visitor. It also fails on any script error, dialog, or request beyond the site. */
export function scenario(name, body, settings) {
  test(name, async () => {
    const { context, faults, user } = await site.visit(settings);
    try {
      await body(user, user.page, faults);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}
