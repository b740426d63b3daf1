// The meaning, drawn in the editor: colours on the source, and notes after it that are no part of its text.
import type { Range, Text } from "@codemirror/state";
import { Decoration, type DecorationSet, WidgetType } from "@codemirror/view";
import { make } from "./dom";
import type { Language } from "./languages";
import type { PlacedSpan } from "../../shared/src/places";

const mostOnLine = 6;

export const hueOf = (span: PlacedSpan): string => `hue-${span.category}`;

class Note extends WidgetType {
  constructor(
    private readonly text: string,
    private readonly classes: string,
  ) {
    super();
  }

  override eq(other: Note): boolean {
    return other.text === this.text && other.classes === this.classes;
  }

  toDOM(): HTMLElement {
    const note = make("span", this.classes);
    note.dataset.text = this.text;
    note.setAttribute("aria-hidden", "true");
    return note;
  }
}

const noteAt = (offset: number, text: string, classes: string, side: number): Range<Decoration> =>
  Decoration.widget({ widget: new Note(text, classes), side }).range(offset);

export function annotate(doc: Text, spans: PlacedSpan[], { style }: Language): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  const colours = style !== "indented" && style !== "statements";
  let onLine = 0;
  spans.forEach((span, index) => {
    const hue = hueOf(span);
    const note = span.hint;
    const isSentence = (style === "prose" || style === "either") && note !== "";
    // Line by line, since a mark across a line's end would take in the notes there.
    for (
      let number = span.line;
      (colours || !span.meaning) && !isSentence && number <= Math.min(span.end.line, doc.lines);
      number++
    ) {
      const line = doc.line(number);
      const [from, to] = [Math.max(span.from, line.from), Math.min(span.to, line.to)];
      if (to > from) ranges.push(Decoration.mark({ class: `token ${hue}` }).range(from, to));
      if (style === "blanks" && span.to > line.to) ranges.push(noteAt(line.to, "↵", `feed token ${hue}`, 1));
    }
    onLine = spans[index - 1]?.line === span.line ? onLine + 1 : 0;
    if (isSentence) ranges.push(noteAt(span.to, note, `note ${hue}`, 2));
    else if (note && onLine <= mostOnLine)
      ranges.push(noteAt(doc.lineAt(span.from).to, onLine < mostOnLine ? note : "…", `note ${hue}`, 2 + onLine));
  });
  return Decoration.set(ranges, true);
}
