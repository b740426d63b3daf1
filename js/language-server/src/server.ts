// The protocol's requests, each answered from the analysis of the document as it now stands.
import type { Library, Mention } from "esovm";
import {
  type ClientCapabilities,
  type Connection,
  InlayHintRefreshRequest,
  LSPErrorCodes,
  type Range,
  ResponseError,
  SemanticTokensRefreshRequest,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import type { Analysis } from "./analysis";
import { colours } from "./colours";
import type { FileReader } from "./includes";
import { legend } from "./legend";
import { hints, hover } from "./meaning";
import { completions, mentionsAt, outline } from "./names";
import { fixes, problemsOf } from "./problems";
import { type CompileAnswer, type CompileParameters, compileRequest } from "./requests";
import { Workspace } from "./workspace";

const capabilities: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  codeActionProvider: true,
  completionProvider: { triggerCharacters: ["$", "&"] },
  definitionProvider: true,
  documentSymbolProvider: true,
  hoverProvider: true,
  inlayHintProvider: true,
  referencesProvider: true,
  semanticTokensProvider: { legend, full: true, range: true },
};

async function compile(analysis: Analysis | undefined, options: string[]): Promise<CompileAnswer> {
  if (!analysis) return { error: "the file is too large, or in none of esovm's languages" };
  const compiled = await analysis.compile(...options);
  const { status, bytes, files, diagnostics } = compiled;
  if (status !== "ok") {
    const error = diagnostics.find(({ severity }) => severity === "error");
    return {
      error: error?.message ?? status,
      location: error?.line ? analysis.locate(compiled, error, error) : undefined,
    };
  }
  const parts = [{ name: analysis.source.uri, firstLine: 1 }, ...files].map(({ name: uri, firstLine }) => ({
    uri,
    firstLine,
    text: analysis.textOf(uri),
  }));
  return { bytes, parts, warnings: diagnostics.map(({ message }) => message) };
}

const sectionOf = (settings: unknown): unknown => (settings as { esovm?: unknown } | null | undefined)?.esovm;

export function serve(connection: Connection, library: Library, read: FileReader): void {
  let client: ClientCapabilities["workspace"];
  // An editor may refuse, and a rejection that nobody handles ends Node.js.
  const tryAsking = (method: string): void => void connection.sendRequest(method).catch(() => undefined);
  const workspace = new Workspace(connection, library, read, () => {
    if (client?.inlayHint?.refreshSupport) tryAsking(InlayHintRefreshRequest.method);
    if (client?.semanticTokens?.refreshSupport) tryAsking(SemanticTokensRefreshRequest.method);
  });

  /**
   * An answer about a text that has changed meanwhile is withheld. If only a setting or an included file has changed,
   * it is worked out afresh, since not every editor would ask again.
   */
  async function about<Answer>(
    { uri }: TextDocumentIdentifier,
    answer: (analysis: Analysis) => Promise<Answer>,
  ): Promise<Answer | null> {
    const version = workspace.documents.get(uri)?.version;
    // Changes that are already waiting come first, so that a burst of typing is not analysed at every key.
    await new Promise((resolve) => setTimeout(resolve));
    while (workspace.documents.get(uri)?.version === version) {
      const analysis = workspace.analysisOf(uri);
      const result = analysis ? await answer(analysis) : null;
      if (workspace.analysisOf(uri) === analysis) return result;
    }
    throw new ResponseError(LSPErrorCodes.ContentModified, "the text has changed");
  }

  async function pullSettings(): Promise<void> {
    const settings: unknown =
      client?.configuration && (await connection.workspace.getConfiguration("esovm").catch(() => undefined));
    if (settings) workspace.configure(settings);
  }

  connection.onInitialize((parameters) => {
    client = parameters.capabilities.workspace;
    workspace.folders = parameters.workspaceFolders?.map(({ uri }) => uri) ?? [];
    workspace.configure(sectionOf(parameters.initializationOptions) ?? parameters.initializationOptions);
    return { capabilities, serverInfo: { name: "esovm-lsp", version: library.version } };
  });
  connection.onInitialized(() => void pullSettings());
  connection.onDidChangeConfiguration(({ settings }) =>
    sectionOf(settings) ? workspace.configure(sectionOf(settings)) : void pullSettings(),
  );
  connection.onDidChangeWatchedFiles(({ changes }) => changes.forEach(({ uri }) => workspace.outdate(uri)));

  connection.languages.inlayHint.on(({ textDocument, range }) =>
    about(textDocument, (analysis) => hints(analysis, range)),
  );
  const coloursOf = async ({ textDocument, range }: { textDocument: TextDocumentIdentifier; range?: Range }) =>
    (await about(textDocument, (analysis) => colours(analysis, range?.start.line, range?.end.line))) ?? { data: [] };
  connection.languages.semanticTokens.on(coloursOf);
  connection.languages.semanticTokens.onRange(coloursOf);
  connection.onHover(({ textDocument, position }) =>
    about(textDocument, async (analysis) => (await hover(analysis, position)) ?? null),
  );
  connection.onCompletion(({ textDocument, position }) =>
    about(textDocument, (analysis) => completions(analysis, position)),
  );
  connection.onDocumentSymbol(({ textDocument }) => about(textDocument, outline));
  const mentions = ({ textDocument: { uri }, position }: TextDocumentPositionParams, keeps: (it: Mention) => boolean) =>
    about({ uri }, (analysis) => mentionsAt([analysis, ...workspace.includersOf(uri)], uri, position, keeps));
  connection.onDefinition((asked) => mentions(asked, ({ defines }) => defines));
  connection.onReferences((asked) => mentions(asked, ({ defines }) => asked.context.includeDeclaration || !defines));
  connection.onCodeAction(({ textDocument, range }) =>
    about(textDocument, async (analysis) =>
      fixes(
        (await problemsOf(analysis)).filter(({ uri }) => uri === textDocument.uri),
        textDocument.uri,
        range,
      ),
    ),
  );
  connection.onRequest(compileRequest, ({ uri, options }: CompileParameters) =>
    compile(workspace.analyse(uri), options),
  );
  connection.listen();
}
