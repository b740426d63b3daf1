// A source may have a hundred thousand spans, of which an editor shows a few. So they leave C's memory as the
// words and bytes that they are there, and become objects only when asked for.
import { roles } from "./exports.js";
import type { ListLimits, Span } from "./types.js";
import { type Runtime, textIn, textOf } from "./wasm.js";

/** The words of an esovm_span. The bundler would make variables of plain constants, which is slower. */
const enum Word {
  role,
  line,
  column,
  endLine,
  endColumn,
  meaning,
  detail,
  instruction,
  count,
}

/** Results are found again by the low bits of a meaning's address, which is quicker than a Map. */
const mostSlots = 1 << 16;

/** What a span says, wherever it is. */
export type Sense = Pick<Span, "role" | "meaning" | "detail" | "instruction">;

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

/** Is told of a span, and of what was worked out from its sense. */
export type Visitor<Result> = (
  result: Result,
  line: number,
  column: number,
  endLine: number,
  endColumn: number,
) => void;

/** In the library that this is built with, the spans are one array, and two with the same meaning's address say the same. */
export class SpanTable {
  /** Signed, because JavaScript is quicker with those, and WebAssembly has only 2 GiB. */
  readonly #words: Int32Array;
  /** A copy of the memory that holds the texts, which began at `#base`. */
  readonly #texts: Uint8Array;
  readonly #base: number;
  /** The same as one string, if it has a unit for each byte. Parts of that are quicker to take than to decode. */
  readonly #decoded: string | undefined;
  readonly #maxLength: number;

  /** `at` is esovm_result_span. */
  constructor(
    c: Runtime,
    at: (index: number) => number,
    { maxItems = Infinity, maxLength = Infinity }: ListLimits = {},
  ) {
    const count = firstWhere(c.HEAPU32.length, (index) => index >= maxItems || !at(index));
    const words = new Int32Array(c.HEAPU8.buffer, at(0), count * Word.count).slice();
    let low = words[Word.meaning] ?? 0;
    let high = 0;
    for (let span = 0; span < count * Word.count; span += Word.count) {
      low = Math.min(low, words[span + Word.meaning] ?? 0);
      high = Math.max(high, words[span + Word.detail] ?? 0);
    }
    this.#words = words;
    this.#texts = c.HEAPU8.slice(low, c.HEAPU8.indexOf(0, high) + 1);
    this.#base = low;
    const decoded = textOf(this.#texts);
    this.#decoded = decoded.length === this.#texts.length ? decoded : undefined;
    this.#maxLength = maxLength;
  }

  /** Those that touch any of these lines, as the index of the first and the one after the last. */
  within(first: number, last: number): [number, number] {
    const word = (index: number, word: Word): number => this.#words[index * Word.count + word] ?? 0;
    const end = firstWhere(this.#words.length / Word.count, (index) => word(index, Word.line) > last);
    return [firstWhere(end, (index) => word(index, Word.endLine) >= first), end];
  }

  /** `workOut` is mostly called just once for all the spans that say the same. */
  visit<Result>([from, to]: [number, number], workOut: (sense: Sense) => Result, see: Visitor<Result>): void {
    const words = this.#words;
    const slots = 2 ** Math.ceil(Math.log2(Math.min(this.#texts.length, mostSlots)));
    const addresses = new Int32Array(slots);
    const results = new Array<Result>(slots);
    const mask = (slots - 1) | 0;
    for (let span = from * Word.count; span < to * Word.count; span += Word.count) {
      const address = words[span + Word.meaning] ?? 0;
      if (addresses[address & mask] !== address) {
        addresses[address & mask] = address;
        results[address & mask] = workOut(this.#sense(span));
      }
      see(
        results[address & mask] as Result,
        words[span + Word.line] ?? 0,
        words[span + Word.column] ?? 0,
        words[span + Word.endLine] ?? 0,
        words[span + Word.endColumn] ?? 0,
      );
    }
  }

  all(): Span[] {
    const spans: Span[] = [];
    this.visit(
      this.within(0, Infinity),
      (sense) => sense,
      ({ role, meaning, detail, instruction }, line, column, endLine, endColumn) => {
        const span: Span = { role, line, column, end: { line: endLine, column: endColumn }, meaning, detail };
        if (instruction !== undefined) span.instruction = instruction;
        spans.push(span);
      },
    );
    return spans;
  }

  #text(address: number): string {
    const start = address - this.#base;
    const text = this.#decoded?.slice(start, this.#decoded.indexOf("\0", start));
    return text !== undefined && text.length <= this.#maxLength ? text : textIn(this.#texts, start, this.#maxLength);
  }

  #sense(span: number): Sense {
    const word = (word: Word): number => this.#words[span + word] ?? 0;
    const instruction = word(Word.instruction) >= 0 ? word(Word.instruction) : undefined;
    return {
      role: roles[word(Word.role)] ?? "comment",
      meaning: this.#text(word(Word.meaning)),
      detail: this.#text(word(Word.detail)),
      instruction,
    };
  }
}
