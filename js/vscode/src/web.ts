// The extension in a browser.
import { type ExtensionContext, Uri } from "vscode";
import { activateWith } from "./extension";

export const activate = (context: ExtensionContext): Promise<void> =>
  activateWith(context, (order) => {
    const worker = new Worker(Uri.joinPath(context.extensionUri, "dist/worker.js").toString(true));
    worker.postMessage(order, [order.port]);
    return () => worker.terminate();
  });
