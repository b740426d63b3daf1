// A source may have a hundred thousand spans, of which an editor shows a few. So they leave C's memory as the
// words and bytes that they are there, and become objects only when asked for.
import { roles } from "./exports.js";
import type { ListLimits, Span } from "./types.js";
import { type Runtime, textIn } from "./wasm.js";

/** The words of an esovm_span. */
const [role, line, column, endLine, endColumn, meaning, detail, instruction, wordsInSpan] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

const recentTexts = 256;

const blankSpan = (): Span => ({
  role: "comment",
  line: 0,
  column: 0,
  end: { line: 0, column: 0 },
  meaning: "",
  detail: "",
});

/** The first index below `limit` that passes, or else `limit`. All after it must pass too. */
function firstWhere(limit: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, limit];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export class SpanTable {
  readonly #words: Uint32Array;
  /** A copy of the memory that holds the texts, which began at `#base`. */
  readonly #texts: Uint8Array;
  readonly #base: number;
  /** Spans that share a text read it once. A Map would grow huge where each has its own. */
  readonly #recent = Array.from({ length: recentTexts }, () => ({ offset: -1, text: "" }));
  readonly #maxLength: number | undefined;

  /** `at` is esovm_result_span. In the library that this is built with, its spans are one array. */
  constructor(c: Runtime, at: (index: number) => number, { maxItems = Infinity, maxLength }: ListLimits = {}) {
    const count = firstWhere(c.HEAPU32.length, (index) => index >= maxItems || !at(index));
    const words = c.HEAPU32.slice(at(0) >>> 2, (at(0) >>> 2) + count * wordsInSpan);
    let [low, high] = [c.HEAPU8.length, 0];
    for (let span = 0; span < words.length; span += wordsInSpan) {
      low = Math.min(low, words[span + meaning] ?? 0, words[span + detail] ?? 0);
      high = Math.max(high, words[span + meaning] ?? 0, words[span + detail] ?? 0);
    }
    this.#words = words;
    this.#texts = c.HEAPU8.slice(low, c.HEAPU8.indexOf(0, high) + 1);
    this.#base = low;
    this.#maxLength = maxLength;
  }

  /** Visits those that touch any of these lines, in order. One object stands for each in turn, so copy what you keep. */
  visit(first: number, last: number, see: (span: Span) => void): void {
    const count = this.#words.length / wordsInSpan;
    const end = firstWhere(count, (index) => this.#word(index, line) > last);
    const span = blankSpan();
    for (let index = firstWhere(end, (index) => this.#word(index, endLine) >= first); index < end; index++)
      see(this.#read(index, span));
  }

  all(): Span[] {
    return Array.from({ length: this.#words.length / wordsInSpan }, (_, index) => this.#read(index, blankSpan()));
  }

  #word(index: number, field: number): number {
    return this.#words[index * wordsInSpan + field] ?? 0;
  }

  #text(index: number, field: number): string {
    const offset = this.#word(index, field) - this.#base;
    const recent = this.#recent[offset % recentTexts] ?? { offset: -1, text: "" };
    if (recent.offset !== offset) {
      recent.offset = offset;
      recent.text = textIn(this.#texts, offset, this.#maxLength);
    }
    return recent.text;
  }

  #read(index: number, span: Span): Span {
    span.role = roles[this.#word(index, role)] ?? "comment";
    span.line = this.#word(index, line);
    span.column = this.#word(index, column);
    span.end.line = this.#word(index, endLine);
    span.end.column = this.#word(index, endColumn);
    span.meaning = this.#text(index, meaning);
    span.detail = this.#text(index, detail);
    const row = this.#word(index, instruction) | 0;
    if (row >= 0) span.instruction = row;
    else if (span.instruction !== undefined) span.instruction = undefined;
    return span;
  }
}
