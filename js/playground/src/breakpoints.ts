// Breakpoints on lines and on the cells of ><>. They move with their text, and go when it is deleted.
import {
  type EditorState,
  type Extension,
  MapMode,
  RangeSet,
  StateEffect,
  StateField,
  type Transaction,
} from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutter, lineNumbers } from "@codemirror/view";
import type { Position } from "esovm";
import { make } from "./dom";
import { Locator, positionAt } from "../../shared/src/places";

const dot = new (class extends GutterMarker {
  override toDOM(): Node {
    return make("span", "breakpoint", "●");
  }
})();

export const setBreakpoints = StateEffect.define<Position[]>();

/** Its text. A cell that only the running program has made has none. */
function rangeOf({ doc }: EditorState, { line, column }: Position): { from: number; to: number } | undefined {
  if (line > doc.lines) return undefined;
  if (!column) return doc.line(line);
  const locator = new Locator(doc);
  const [from, to] = [locator.offsetOf({ line, column }), locator.offsetOf({ line, column: column + 1 })];
  return to > from ? { from, to } : undefined;
}

function follow(place: Position, { startState, changes, newDoc }: Transaction): Position[] {
  const range = rangeOf(startState, place);
  if (!range) return [];
  const from = changes.mapPos(range.from, 1, place.column ? MapMode.TrackAfter : MapMode.Simple);
  const isDeleted =
    range.to > range.from
      ? changes.mapPos(range.to, -1) <= (from ?? Infinity)
      : changes.touchesRange(range.from) === "cover";
  if (from === null || isDeleted) return [];
  return [place.column ? positionAt(newDoc, from) : { line: newDoc.lineAt(from).number, column: 0 }];
}

const isSame = (one: Position, other: Position): boolean => one.line === other.line && one.column === other.column;

/** Column 0 stands for a whole line. */
export const breakpointField = StateField.define<Position[]>({
  create: () => [],
  update(before, transaction) {
    for (const effect of transaction.effects) if (effect.is(setBreakpoints)) return effect.value;
    if (!transaction.docChanged || !before.length) return before;
    const moved = before.flatMap((place) => follow(place, transaction));
    return moved.filter((place, index) => moved.findIndex((other) => isSame(place, other)) === index);
  },
});

/** For a whole line, this takes away those of its cells too. */
export function toggleBreakpoint(view: EditorView, place: Position): boolean {
  const before = view.state.field(breakpointField);
  const others = before.filter((other) => (place.column ? !isSame(place, other) : other.line !== place.line));
  view.dispatch({ effects: setBreakpoints.of(others.length < before.length ? others : [...before, place]) });
  return true;
}

const domEventHandlers = {
  mousedown: (view: EditorView, { from }: { from: number }) =>
    toggleBreakpoint(view, { line: view.state.doc.lineAt(from).number, column: 0 }),
};

function dots(state: EditorState): RangeSet<GutterMarker> {
  const lines = new Set(state.field(breakpointField).map(({ line }) => Math.min(line, state.doc.lines)));
  return RangeSet.of(
    [...lines].map((line) => dot.range(state.doc.line(line).from)),
    true,
  );
}

function cellMarks(state: EditorState): RangeSet<Decoration> {
  const ranges = state.field(breakpointField).flatMap((place) => (place.column ? (rangeOf(state, place) ?? []) : []));
  return Decoration.set(
    ranges.map(({ from, to }) => Decoration.mark({ class: "marked" }).range(from, to)),
    true,
  );
}

export const breakpoints: Extension = [
  breakpointField,
  gutter({ class: "breakpoints", markers: (view) => dots(view.state), initialSpacer: () => dot, domEventHandlers }),
  lineNumbers({ domEventHandlers }),
  EditorView.decorations.compute([breakpointField], cellMarks),
];
