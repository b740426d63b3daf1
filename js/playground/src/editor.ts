// The source, in CodeMirror.
import {
  history,
  historyKeymap,
  indentLess,
  indentMore,
  insertNewline,
  insertNewlineKeepIndent,
  invertedEffects,
  isolateHistory,
  standardKeymap,
} from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, StateEffect, StateField, Transaction } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  drawSelection,
  highlightSpecialChars,
  highlightWhitespace,
  keymap,
} from "@codemirror/view";
import { annotate } from "./annotations";
import { breakpointField, breakpoints, setBreakpoints, toggleBreakpoint } from "./breakpoints";
import type { Language, Program } from "./languages";
import { reveal } from "./panels";
import { Locator, type PlacedSpan, placeSpans, positionAt, spanAfter } from "../../shared/src/places";
import type { Diagnostic, Position, Span } from "esovm";

/** Decorations that are set whole, and follow edits until the next come. */
function layer() {
  const set = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (before, transaction) =>
      transaction.effects.reduce(
        (now, effect) => (effect.is(set) ? effect.value : now),
        before.map(transaction.changes),
      ),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { set, field };
}

const meanings = layer();
const pointer = layer();

/** Goes with a change of the whole text, so that Undo brings back the rest of the program too. */
const replacement = StateEffect.define<{ before: Program; after: Program }>();
const undoReplacement = invertedEffects.of(({ effects }) =>
  effects.flatMap((effect) =>
    effect.is(replacement) ? replacement.of({ before: effect.value.after, after: effect.value.before }) : [],
  ),
);

/** So many spans are drawn, from just above what is in sight. */
const [spansDrawn, spansAbove] = [3000, 500];

function typeTab(view: EditorView): boolean {
  view.dispatch(view.state.replaceSelection("\t"), { scrollIntoView: true, userEvent: "input" });
  return true;
}

/** Where blanks are code, Enter adds none. After Escape, CodeMirror lets Tab move the focus. */
function settingsFor({ style }: Language): Extension {
  const isBlank = style === "blanks";
  return [
    keymap.of([
      {
        key: "Enter",
        run: isBlank || style === "grid" ? insertNewline : insertNewlineKeepIndent,
        shift: insertNewline,
      },
    ]),
    isBlank ? [keymap.of([{ key: "Tab", run: typeTab }]), highlightWhitespace()] : [],
    style === "indented"
      ? [keymap.of([{ key: "Tab", run: indentMore, shift: indentLess }]), indentUnit.of("    ")]
      : [],
    // A tab is one cell.
    style === "grid" ? EditorState.tabSize.of(1) : [],
    // Wrapping keeps the notes in sight.
    isBlank || style === "grid" || style === "mnemonics" ? [] : EditorView.lineWrapping,
    EditorView.editorAttributes.of({ "data-style": style }),
  ];
}

export interface Listeners {
  onEdit: () => void;
  onCursor: (offset: number) => void;
  onBreakpoints: () => void;
  /** Undo or Redo has brought back this program's text in place of `code`. */
  onRestore: (program: Program, code: string) => void;
}

export class Editor {
  readonly view: EditorView;
  /** Empty from an edit until the next explanation. */
  spans: PlacedSpan[] = [];
  private language: Language | undefined;
  private firstDrawn = 0;
  private readonly settings = new Compartment();
  private readonly undoing = new Compartment();

  constructor(parent: HTMLElement, listeners: Listeners) {
    const extensions = [
      // A carriage return in a link is part of the program.
      EditorState.lineSeparator.of("\n"),
      EditorView.clipboardInputFilter.of((text) => text.replaceAll("\r\n", "\n")),
      EditorView.contentAttributes.of({ "aria-label": "Source", "aria-describedby": "keys", tabindex: "0" }),
      this.settings.of([]),
      this.undoing.of(history()),
      undoReplacement,
      keymap.of([...standardKeymap, ...historyKeymap, { key: "F9", run: () => this.toggleBreakpoint() }]),
      drawSelection(),
      highlightSpecialChars(),
      breakpoints,
      meanings.field,
      pointer.field,
      EditorView.updateListener.of((update) => {
        if (update.docChanged) this.spans = [];
        if (update.docChanged && !update.transactions.some((made) => made.annotation(Transaction.remote))) {
          for (const effect of update.transactions.flatMap(({ effects }) => effects))
            if (effect.is(replacement)) listeners.onRestore(effect.value.after, update.startState.doc.toString());
          listeners.onEdit();
        }
        if (update.viewportChanged && this.spans.length > spansDrawn)
          requestAnimationFrame(() => this.redrawIfScrolled());
        if (update.selectionSet && !update.docChanged) listeners.onCursor(update.state.selection.main.head);
        if (update.state.field(breakpointField) !== update.startState.field(breakpointField)) listeners.onBreakpoints();
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get code(): string {
    return this.view.state.doc.toString();
  }

  get breakpoints(): Position[] {
    return this.view.state.field(breakpointField);
  }

  /** For a phone, which has no such key. */
  typeTab(): void {
    (this.language?.style === "indented" ? indentMore : typeTab)(this.view);
    this.view.focus();
  }

  /** With no place: at the cursor's line or, in ><>, its cell. */
  toggleBreakpoint(place?: Position): boolean {
    const { line, column } = positionAt(this.view.state.doc, this.view.state.selection.main.head);
    return toggleBreakpoint(this.view, place ?? { line, column: this.language?.style === "grid" ? column : 0 });
  }

  clearBreakpoints(): void {
    this.view.dispatch({ effects: setBreakpoints.of([]) });
  }

  /** Replaces all the text. If the program `before` is given, Undo brings that back. */
  show(after: Program, before?: Program): void {
    const { language, code } = after;
    this.language = language;
    this.spans = [];
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: code },
      selection: { anchor: 0 },
      scrollIntoView: false,
      annotations: [Transaction.remote.of(true), isolateHistory.of("full")],
      effects: [
        this.settings.reconfigure(settingsFor(language)),
        ...(before ? [replacement.of({ before, after })] : []),
        setBreakpoints.of([]),
        meanings.set.of(Decoration.none),
        pointer.set.of(Decoration.none),
      ],
    });
    this.view.scrollDOM.scrollTo(0, 0);
    if (before) return;
    this.view.dispatch({ effects: this.undoing.reconfigure([]) });
    this.view.dispatch({ effects: this.undoing.reconfigure(history()) });
  }

  explain(spans: Span[]): void {
    this.spans = placeSpans(this.view.state.doc, spans);
    this.draw();
  }

  private get firstInSight(): number {
    return spanAfter(this.spans, this.view.visibleRanges[0]?.from ?? 0);
  }

  private draw(): void {
    if (!this.language) return;
    this.firstDrawn = Math.max(Math.min(this.firstInSight - spansAbove, this.spans.length - spansDrawn), 0);
    const spans = this.spans.slice(this.firstDrawn, this.firstDrawn + spansDrawn);
    this.view.dispatch({ effects: meanings.set.of(annotate(this.view.state.doc, spans, this.language)) });
  }

  private redrawIfScrolled(): void {
    const offset = this.firstInSight - this.firstDrawn;
    if (this.spans.length && (offset < 0 || offset > 2 * spansAbove)) this.draw();
  }

  underline(diagnostics: Diagnostic[]): void {
    const locator = new Locator(this.view.state.doc);
    const marks = diagnostics
      .filter(({ line }) => line)
      .map(({ line, column, length, severity, message }) => ({
        from: locator.offsetOf({ line, column }),
        to: locator.offsetOf({ line, column: column + Math.max(length, 1) }),
        severity: severity === "note" ? ("info" as const) : severity,
        message,
      }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  /** The span of the instruction there. */
  spanAt(position: Position): PlacedSpan | undefined {
    const span = this.spans[spanAfter(this.spans, new Locator(this.view.state.doc).offsetOf(position))];
    return span?.line === position.line && span.column === position.column ? span : undefined;
  }

  /** Marks the instruction that runs next, or none. */
  point(position: Position | undefined): void {
    const doc = this.view.state.doc;
    if (!position?.line || position.line > doc.lines) {
      this.view.dispatch({ effects: pointer.set.of(Decoration.none) });
      return;
    }
    const from = new Locator(doc).offsetOf(position);
    const to = Math.min(this.spanAt(position)?.to ?? from + 1, doc.length);
    const marks = [Decoration.line({ class: "present-line" }).range(doc.lineAt(from).from)];
    if (to > from) marks.push(Decoration.mark({ class: "present" }).range(from, to));
    this.view.dispatch({ effects: pointer.set.of(Decoration.set(marks, true)) });
    this.reveal(from);
  }

  /** Scrolls the editor alone, so that on a phone the page stays where it is. */
  private reveal(offset: number): void {
    const { top, bottom } = this.view.lineBlockAt(offset);
    const scroller = this.view.scrollDOM;
    if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight)
      scroller.scrollTop = top - scroller.clientHeight / 3;
    // Its line may not be drawn yet.
    this.view.requestMeasure({ read: () => this.view.coordsAtPos(offset), write: (place) => reveal(scroller, place) });
  }

  goTo(position: Position): void {
    this.view.dispatch({
      selection: { anchor: new Locator(this.view.state.doc).offsetOf(position) },
      scrollIntoView: true,
    });
    this.view.focus();
  }
}
