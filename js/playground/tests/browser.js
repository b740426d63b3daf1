// The site in Chromium, under a path of its own. CHROMIUM names another browser than the one on PATH.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { serve } from "./serve.js";
import { bin } from "../../tools/bundle.js";

export const sizes = { desktop: { width: 1280, height: 800 }, phone: { width: 390, height: 844 } };

export const link = (lang, code, more = {}) =>
  `#${Object.entries({ lang, code, ...more })
    .map(([key, value]) => `${key}=${encodeURIComponent(value)}`)
    .join("&")}`;

export function findProgram(chosen, ...names) {
  const paths = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  return chosen ?? paths.find(existsSync) ?? assert.fail(`${names[0]} is not on PATH`);
}

export const launchChromium = () =>
  chromium.launch({
    executablePath: findProgram(process.env.CHROMIUM, "chromium"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });

export async function launch(folder = join(bin, "playground")) {
  const browser = await launchChromium();
  const { server, address } = await serve(folder, "/some/where/");
  let isReachable = true;
  server.on("connection", (socket) => isReachable || socket.destroy());
  return {
    address,
    setReachable(value) {
      isReachable = value;
      server.closeAllConnections();
    },
    /** A new visitor. Whatever must never happen is collected in `faults`. */
    async visit(settings = {}) {
      const context = await browser.newContext({ viewport: sizes.desktop, serviceWorkers: "block", ...settings });
      context.setDefaultTimeout(60_000);
      const faults = [];
      context.on(
        "request",
        (request) =>
          request.url().startsWith(address) || /^(data|blob|file):/.test(request.url()) || faults.push(request.url()),
      );
      context.on("weberror", (error) => faults.push(String(error.error())));
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      context.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
      return { context, faults, user: new User(await context.newPage(), address) };
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Finds controls as a screen reader would, by role and name. */
export class User {
  constructor(page, address) {
    this.page = page;
    this.address = address;
    this.source = page.getByRole("textbox", { name: "Source" });
    this.output = this.field("Output");
    this.status = page.getByRole("status");
    this.notice = page.locator("#notice");
  }

  button = (name) => this.page.getByRole("button", { name, exact: true });
  field = (name) => this.page.getByLabel(name, { exact: true });
  press = (name) => this.button(name).click();

  async open(hash = "") {
    await this.page.goto("about:blank");
    await this.page.goto(this.address + hash);
    await this.source.waitFor();
  }

  async follow(lang, code, more) {
    await this.open(link(lang, code, more));
    await this.button("Back to my own work").waitFor();
  }

  async write(code) {
    await this.source.focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.press("Delete");
    await this.page.keyboard.insertText(code);
  }

  /** Waits until `read` gives what is expected. */
  async until(read, expected) {
    const matches = (actual) => (expected instanceof RegExp ? expected.test(actual) : actual === expected);
    let actual;
    for (
      const end = Date.now() + Number(process.env.PATIENCE ?? 60) * 1000;
      !matches((actual = await read())) && Date.now() < end;
    )
      await new Promise((resolve) => setTimeout(resolve, 20));
    assert.ok(matches(actual), `expected ${expected}, and saw ${JSON.stringify(actual)?.slice(0, 600)}`);
  }

  /** What is seen there, with | between elements. */
  sees(what, expected) {
    const locator = typeof what === "string" ? this.page.locator(what) : what;
    return this.until(async () => (await locator.allTextContents()).join("|"), expected);
  }

  seesNotes(expected) {
    return this.until(
      () => this.page.locator(".note").evaluateAll((notes) => notes.map((note) => note.dataset.text).join("|")),
      expected,
    );
  }

  async run(status = /^Finished/) {
    await this.press("Run");
    await this.sees(this.status, status);
    return this.output.textContent();
  }

  async download(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(name)]);
    return {
      name: download.suggestedFilename(),
      bytes: Buffer.concat(await (await download.createReadStream()).toArray()),
    };
  }

  code = async () => String((await this.download("Download source")).bytes);
}
