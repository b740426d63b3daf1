// The library counts columns in code points, and editors in UTF-16 units.
import type { Position, Span } from "esovm";

interface Line {
  number: number;
  from: number;
  text: string;
}

/** The part of CodeMirror's Text that is needed. */
export interface Text {
  length: number;
  lines: number;
  line(number: number): Line;
  lineAt(offset: number): Line;
}

/** A string's lines, as the library counts them. A lone CR ends one only if there is no LF, and a byte-order mark is no column. */
export function textOf(whole: string): Text {
  const lines: Line[] = [];
  let from = Number(whole.startsWith("\uFEFF"));
  for (const text of whole.slice(from).split(whole.includes("\n") ? "\n" : "\r")) {
    lines.push({ number: lines.length + 1, from, text: text.endsWith("\r") ? text.slice(0, -1) : text });
    from += text.length + 1;
  }
  const line = (number: number): Line => lines[number - 1] ?? { number, from: whole.length, text: "" };
  return {
    length: whole.length,
    lines: lines.length,
    line,
    lineAt: (offset) => line(Math.max(lines.findLastIndex(({ from }) => from <= offset) + 1, 1)),
  };
}

/** Finds offsets. Each takes constant time if they are asked for in order. */
export class Locator {
  private known = { line: 0, column: 1, offset: 0, text: "", from: 0 };

  constructor(private readonly doc: Text) {}

  offsetOf({ line, column }: Position): number {
    if (line > this.doc.lines) return this.doc.length;
    if (line < 1) return 0;
    if (line !== this.known.line || column < this.known.column) {
      const { text, from } = this.doc.line(line);
      this.known = { line, column: 1, offset: 0, text, from };
    }
    const known = this.known;
    for (; known.column < column && known.offset < known.text.length; known.column++)
      known.offset += (known.text.codePointAt(known.offset) ?? 0) > 0xffff ? 2 : 1;
    return known.from + known.offset;
  }
}

export function positionAt(doc: Text, offset: number): Position {
  const { number, from, text } = doc.lineAt(offset);
  return { line: number, column: Array.from(text.slice(0, offset - from)).length + 1 };
}

export interface PlacedSpan extends Span {
  from: number;
  to: number;
}

export function placeSpans(doc: Text, spans: Span[]): PlacedSpan[] {
  const locator = new Locator(doc);
  return spans.map((span) => ({ ...span, from: locator.offsetOf(span), to: locator.offsetOf(span.end) }));
}

/** The index of the first that ends after the offset. */
export function spanAfter(spans: PlacedSpan[], offset: number): number {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.to ?? 0) > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}
