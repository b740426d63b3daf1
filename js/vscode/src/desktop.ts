// The extension on the desktop.
import { type ExtensionContext } from "vscode";
import { activateWith } from "./extension";
import { startNodeThread } from "./node-thread";

export const activate = (context: ExtensionContext): Promise<void> =>
  activateWith(context, (order) => startNodeThread(context.asAbsolutePath("dist/worker.js"), order));
