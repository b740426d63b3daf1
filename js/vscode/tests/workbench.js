// A real VS Code in Chromium, with the extension. EXTENSION_HOST=node runs it as the desktop does.
import assert from "node:assert/strict";
import { launchChromium } from "../../playground/tests/browser.js";
import { startNodeHost } from "./node-host.js";
import { startWebHost } from "./web-host.js";

export async function openWorkbench() {
  const host = await (process.env.EXTENSION_HOST === "node" ? startNodeHost() : startWebHost());
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1100, height: 700 } });
  const patience = Number(process.env.PATIENCE ?? 60) * 1000;
  page.setDefaultTimeout(patience);
  await page.context().route(
    (url) => url.origin !== new URL(host.address).origin,
    (route) => route.abort(),
  );
  await page.goto(host.address);
  const run = await host.connect(page);

  /** Runs the function in the extension host, with the vscode module and these values. */
  const inside = (action, ...values) => run(String(action), values);
  return {
    page,
    inside,
    command: (...words) => inside((vscode, ...words) => void vscode.commands.executeCommand(...words), ...words),
    open: (name, text) =>
      inside(
        async ({ Uri, window, workspace }, name, text) => {
          const uri = Uri.joinPath(workspace.workspaceFolders[0].uri, name);
          await workspace.fs.writeFile(uri, new TextEncoder().encode(text));
          return (await window.showTextDocument(uri)).document.languageId;
        },
        name,
        text,
      ),
    async until(read, expected) {
      let actual;
      for (const end = Date.now() + patience; !expected.test((actual = String(await read()))) && Date.now() < end;)
        await page.waitForTimeout(50);
      assert.match(actual, expected);
    },
    sees(selector, expected) {
      return this.until(
        async () => (await page.locator(selector).allTextContents()).join("|").replaceAll("\u00A0", " "),
        expected,
      );
    },
    close: () => browser.close().then(host.close),
  };
}
