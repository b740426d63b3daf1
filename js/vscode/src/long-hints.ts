// Before 1.94, VS Code cuts a line's hints after 43 characters whatever the settings. There the rest become decorations.
import { type InlayHint, Range, type TextDocument, ThemeColor, version, window } from "vscode";

const mostOnLine = Number(version.split(".")[1]) < 94 ? 43 : Infinity;

export const overflowing = window.createTextEditorDecorationType({
  after: { color: new ThemeColor("editorInlayHint.foreground"), margin: "0 0.5ch" },
});

/** Returns those that fit. */
export function drawOverflow(document: TextDocument, hints: InlayHint[]): InlayHint[] {
  const used = new Map<number, number>();
  const fits = hints.map(({ position: { line }, label }) => {
    const total = (used.get(line) ?? 0) + label.length;
    used.set(line, total);
    return total <= mostOnLine;
  });
  const rest = hints.flatMap(({ position, label }, index) =>
    fits[index] || typeof label !== "string"
      ? []
      : { range: new Range(position, position), renderOptions: { after: { contentText: label } } },
  );
  for (const editor of window.visibleTextEditors)
    if (editor.document === document) editor.setDecorations(overflowing, rest);
  return hints.filter((_, index) => fits[index]);
}
