// A blank has no colour of its own, so Whitespace gets the server's colours as backgrounds.
import { type Disposable, Range, type SemanticTokens, type TextEditor, commands, window, workspace } from "vscode";
import { legend } from "../../language-server/src/legend";
import { languageOf } from "./languages";

/** By the type of token. They are faint, so that they suit light and dark themes. */
const hues: Record<string, number | undefined> = {
  number: 130,
  keyword: 290,
  function: 50,
  variable: 200,
  type: 20,
  macro: 240,
};

export function addBackgrounds(): Disposable[] {
  const kinds = legend.tokenTypes.map((type) =>
    window.createTextEditorDecorationType(hues[type] ? { backgroundColor: `hsl(${hues[type]} 80% 50% / 0.3)` } : {}),
  );

  const painted = new WeakSet<TextEditor>();

  async function paint(editor: TextEditor): Promise<void> {
    const { document, visibleRanges } = editor;
    const { version } = document;
    const isBlank = languageOf(document)?.style === "blanks";
    if (!isBlank && !painted.delete(editor)) return;
    if (isBlank) painted.add(editor);
    const tokens =
      isBlank && visibleRanges.length
        ? await commands.executeCommand<SemanticTokens | undefined>(
            "vscode.provideDocumentRangeSemanticTokens",
            document.uri,
            visibleRanges.reduce((one, other) => one.union(other)),
          )
        : undefined;
    if (version !== document.version) return;
    const data = tokens?.data ?? new Uint32Array();
    const ranges = kinds.map((): Range[] => []);
    for (let at = 0, line = 0, start = 0; at < data.length; at += 5) {
      const [down = 0, across = 0, length = 0, type = 0] = data.subarray(at);
      [line, start] = [line + down, down ? across : start + across];
      ranges[type]?.push(new Range(line, start, line, start + length));
    }
    kinds.forEach((kind, type) => editor.setDecorations(kind, ranges[type] ?? []));
  }

  const paintAll = (): void => window.visibleTextEditors.forEach((editor) => void paint(editor).catch(() => undefined));
  paintAll();
  return [
    ...kinds,
    window.onDidChangeVisibleTextEditors(paintAll),
    window.onDidChangeTextEditorVisibleRanges(paintAll),
    workspace.onDidChangeTextDocument(({ document }) => {
      if (languageOf(document)?.style === "blanks") paintAll();
    }),
    workspace.onDidOpenTextDocument(paintAll),
  ];
}
