// The source, in CodeMirror.
import {
  history,
  historyKeymap,
  insertNewline,
  insertNewlineKeepIndent,
  isolateHistory,
  standardKeymap,
} from "@codemirror/commands";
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
import { breakpointLines, breakpoints, clearBreakpoints, toggleBreakpoint } from "./breakpoints";
import type { Language } from "./languages";
import { Locator, type PlacedSpan, placeSpans, spanAfter } from "./places";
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

function typeTab(view: EditorView): boolean {
  view.dispatch(view.state.replaceSelection("\t"), { scrollIntoView: true, userEvent: "input" });
  return true;
}

/** Where blanks are code, Enter adds none. After Escape, CodeMirror lets Tab move the focus. */
function settingsFor(language: Language): Extension {
  const isBlank = language.name === "whitespace";
  return [
    keymap.of([
      {
        key: "Enter",
        run: isBlank || language.name === "fish" ? insertNewline : insertNewlineKeepIndent,
        shift: insertNewline,
      },
    ]),
    isBlank ? [keymap.of([{ key: "Tab", run: typeTab }]), highlightWhitespace()] : [],
    language.notes && !isBlank ? EditorView.lineWrapping : [],
    EditorView.editorAttributes.of({ "data-language": language.name }),
  ];
}

export interface Listeners {
  onEdit: () => void;
  onCursor: (offset: number) => void;
  onBreakpoints: () => void;
}

export class Editor {
  readonly view: EditorView;
  spans: PlacedSpan[] = [];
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
      keymap.of([...standardKeymap, ...historyKeymap]),
      drawSelection(),
      highlightSpecialChars(),
      breakpoints,
      meanings.field,
      pointer.field,
      EditorView.updateListener.of((update) => {
        if (update.docChanged && !update.transactions.some((made) => made.annotation(Transaction.remote)))
          listeners.onEdit();
        if (update.selectionSet && !update.docChanged) listeners.onCursor(update.state.selection.main.head);
        if (String(breakpointLines(update.state)) !== String(breakpointLines(update.startState)))
          listeners.onBreakpoints();
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get code(): string {
    return this.view.state.doc.toString();
  }

  get breakpoints(): Position[] {
    return breakpointLines(this.view.state).map((line) => ({ line, column: 0 }));
  }

  /** For a phone, which has no such key. */
  typeTab(): void {
    typeTab(this.view);
    this.view.focus();
  }

  toggleBreakpoint(): void {
    toggleBreakpoint(this.view);
  }

  /** Replaces all the text. If it `keepsHistory`, Undo brings the old text back. */
  show(language: Language, code: string, keepsHistory: boolean): void {
    this.spans = [];
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: code },
      selection: { anchor: 0 },
      scrollIntoView: false,
      annotations: [Transaction.remote.of(true), isolateHistory.of("full")],
      effects: [
        this.settings.reconfigure(settingsFor(language)),
        clearBreakpoints.of(null),
        meanings.set.of(Decoration.none),
        pointer.set.of(Decoration.none),
      ],
    });
    this.view.scrollDOM.scrollTo(0, 0);
    if (keepsHistory) return;
    this.view.dispatch({ effects: this.undoing.reconfigure([]) });
    this.view.dispatch({ effects: this.undoing.reconfigure(history()) });
  }

  explain(language: Language, spans: Span[]): void {
    const doc = this.view.state.doc;
    this.spans = placeSpans(doc, spans);
    this.view.dispatch({ effects: meanings.set.of(annotate(doc, this.spans, language)) });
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
  }

  goTo(position: Position): void {
    this.view.dispatch({
      selection: { anchor: new Locator(this.view.state.doc).offsetOf(position) },
      scrollIntoView: true,
    });
    this.view.focus();
  }
}
