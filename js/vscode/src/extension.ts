// Starts the language server, and adds the commands and the debugger.
import { type ExtensionContext, FileType, Uri, languages as editorLanguages, workspace } from "vscode";
import { LanguageClient, type LanguageClientOptions } from "vscode-languageclient/browser";
import { canonical, largestFile } from "../../language-server/src/includes";
import { type CompileAnswer, compileRequest, readRequest } from "../../language-server/src/requests";
import { unlinked } from "./as-text";
import { addBackgrounds } from "./backgrounds";
import { addCommands } from "./commands";
import { addDebugger } from "./debugging";
import { type Compile, languages } from "./languages";
import { drawOverflow, overflowing } from "./long-hints";
import type { Program, StartThread } from "./thread";

/** VS Code cannot tell where a link leads, so none is followed. */
async function read({ uri, folders }: { uri: string; folders: string[] }): Promise<Uint8Array | null> {
  const folder = folders.find((one) => canonical(uri).startsWith(one)) ?? "";
  try {
    for (let path = canonical(uri); path.length > folder.length; path = path.slice(0, path.lastIndexOf("/"))) {
      const { type, size } = await workspace.fs.stat(Uri.parse(path));
      if (path === canonical(uri) ? type !== FileType.File || size > largestFile : type !== FileType.Directory)
        return null;
    }
    return await workspace.fs.readFile(Uri.parse(uri));
  } catch {
    return null;
  }
}

export async function activateWith(context: ExtensionContext, startThread: StartThread): Promise<void> {
  const wasm = new Uint8Array(await workspace.fs.readFile(Uri.joinPath(context.extensionUri, "dist/esovm.wasm")));
  function connect(program?: Program): { port: MessagePort; dispose: () => void } {
    const { port1, port2 } = new MessageChannel();
    return { port: port1, dispose: startThread({ port: port2, wasm, program }) };
  }

  const server = connect();
  const watcher = workspace.createFileSystemWatcher("**/*.wsa");
  const options: LanguageClientOptions = {
    documentSelector: languages.map(({ id }) => ({ language: id })),
    initializationOptions: () => JSON.parse(JSON.stringify(workspace.getConfiguration("esovm"))) as unknown,
    synchronize: { fileEvents: watcher },
    middleware: {
      provideInlayHints: async (document, range, token, next) =>
        drawOverflow(document, (await next(document, range, token)) ?? []),
      async provideHover(document, position, token, next) {
        const hover = await next(document, position, token);
        return hover && unlinked(hover);
      },
    },
  };
  // The client needs no more of a worker than a port has.
  const client = new LanguageClient("esovm", "esovm", options, server.port as unknown as Worker);
  client.onRequest(readRequest, read);
  const compile: Compile = ({ uri }, ...extras) =>
    client.sendRequest<CompileAnswer>(compileRequest, { uri: uri.toString(), options: extras });
  context.subscriptions.push(
    server,
    watcher,
    overflowing,
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("esovm"))
        void client.sendNotification("workspace/didChangeConfiguration", { settings: null });
    }),
    ...languages
      .filter(({ comment }) => comment)
      .map(({ id, comment }) => editorLanguages.setLanguageConfiguration(id, { comments: { lineComment: comment } })),
    ...addCommands(compile),
    ...addDebugger(compile, connect),
  );
  await client.start();
  context.subscriptions.push(...addBackgrounds());
}
