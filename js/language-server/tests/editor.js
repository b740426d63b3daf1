// An editor's end of esovm-lsp, as it is installed from the tarball.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { StreamMessageReader, StreamMessageWriter, createMessageConnection } from "vscode-languageserver/node.js";
import { project } from "../../package/tests/installed.js";

export const commands = join(project, "node_modules/.bin");

export const rangeText = ({ start, end }) => `${start.line}:${start.character}-${end.line}:${end.character}`;

function connectToCommand(context) {
  const server = spawn(join(commands, "esovm-lsp"), ["--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  context?.after(() => server.kill());
  // If the server is killed in the middle of a message, a timer that waits for the rest would keep the tests from ending.
  const reader = Object.assign(new StreamMessageReader(server.stdout), { partialMessageTimeout: 0 });
  return createMessageConnection(reader, new StreamMessageWriter(server.stdin));
}

export class Editor {
  folder = mkdtempSync(join(project, "work é "));
  published = [];
  refused = [];
  #version = 0;

  static async start(context, initializationOptions, capabilities = {}, connection = connectToCommand(context)) {
    const editor = Object.assign(new Editor(), { connection });
    editor.connection.onNotification("textDocument/publishDiagnostics", (report) => editor.published.push(report));
    editor.connection.onRequest((method) => {
      editor.refused.push(method);
      throw new Error("refused");
    });
    editor.connection.listen();
    const workspaceFolders = [{ name: "work", uri: editor.uriOf("") }];
    editor.server = await editor.connection.sendRequest("initialize", {
      capabilities,
      workspaceFolders,
      initializationOptions,
    });
    await editor.connection.sendNotification("initialized", {});
    return editor;
  }

  uriOf = (name) => pathToFileURL(join(this.folder, name)).href;

  save(name, text) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
  }

  open(name, text, languageId = "plaintext") {
    const textDocument = { uri: this.uriOf(name), languageId, version: ++this.#version, text };
    return this.connection.sendNotification("textDocument/didOpen", { textDocument });
  }

  /** Without a range, it replaces the whole text. */
  change(name, text, range) {
    const textDocument = { uri: this.uriOf(name), version: ++this.#version };
    return this.connection.sendNotification("textDocument/didChange", {
      textDocument,
      contentChanges: [{ text, range }],
    });
  }

  ask(method, name, [line, character] = [0, 0], more = {}) {
    const range = { start: { line: 0, character: 0 }, end: { line: 1e6, character: 0 } };
    const parameters = { textDocument: { uri: this.uriOf(name) }, position: { line, character }, range, ...more };
    return this.connection.sendRequest(`textDocument/${method}`, parameters);
  }

  /** Waits until the file's latest problems, each as "RANGE MESSAGE" with | between them, match. */
  async sees(name, expected) {
    let actual;
    for (const end = Date.now() + Number(process.env.PATIENCE ?? 60) * 1000; Date.now() < end;) {
      const report = this.published.findLast(({ uri }) => decodeURI(uri) === decodeURI(this.uriOf(name)));
      actual = report?.diagnostics.map(({ range, message }) => `${rangeText(range)} ${message}`).join("|");
      if (actual !== undefined && expected.test(actual)) return;
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    throw new Error(`${name}: expected ${expected}, and saw ${actual}`);
  }
}
