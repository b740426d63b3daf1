// Breakpoints on lines, in the gutter. They move with the text.
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, GutterMarker, gutter, keymap, lineNumbers } from "@codemirror/view";
import { make } from "./dom";

const dot = new (class extends GutterMarker {
  override toDOM(): Node {
    return make("span", "breakpoint", "●");
  }
})();

const toggle = StateEffect.define<number>();
export const clearBreakpoints = StateEffect.define();

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(before, transaction) {
    const doc = transaction.newDoc;
    if (!transaction.docChanged && !transaction.effects.length) return before;
    const lines = new Set<number>();
    before.between(0, Infinity, (from) => void lines.add(doc.lineAt(transaction.changes.mapPos(from, 1)).number));
    for (const effect of transaction.effects) {
      if (effect.is(clearBreakpoints)) lines.clear();
      if (effect.is(toggle) && !lines.delete(effect.value)) lines.add(effect.value);
    }
    return RangeSet.of(
      [...lines].map((line) => dot.range(doc.line(line).from)),
      true,
    );
  },
});

export function breakpointLines(state: EditorState): number[] {
  const lines: number[] = [];
  state.field(field).between(0, Infinity, (from) => void lines.push(state.doc.lineAt(from).number));
  return lines;
}

export function toggleBreakpoint(view: EditorView, offset = view.state.selection.main.head): boolean {
  view.dispatch({ effects: toggle.of(view.state.doc.lineAt(offset).number) });
  return true;
}

const domEventHandlers = { mousedown: (view: EditorView, line: { from: number }) => toggleBreakpoint(view, line.from) };

export const breakpoints: Extension = [
  field,
  gutter({
    class: "breakpoints",
    markers: (view) => view.state.field(field),
    initialSpacer: () => dot,
    domEventHandlers,
  }),
  lineNumbers({ domEventHandlers }),
  keymap.of([{ key: "F9", run: toggleBreakpoint }]),
];
