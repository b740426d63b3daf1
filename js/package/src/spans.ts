// A source may have a hundred thousand spans, of which an editor shows a few. So they leave C's memory as the
// words and bytes that they are there, and become objects only when asked for.
import { roles } from "./exports.js";
import type { ListLimits, Span } from "./types.js";
import { type Runtime, textIn } from "./wasm.js";

/** The words of an esovm_span. The bundler would make variables of plain constants, which slows the copy. */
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

/** Senses are found again by the low bits of their address, which is quicker than a Map. */
const recentSenses = 1 << 16;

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

/** In the library that this is built with, the spans are one array, and two with the same meaning's address say the same. */
export class SpanTable {
  readonly length: number;
  /** By span. They are signed, because JavaScript is quicker with those. */
  readonly lines: Int32Array;
  readonly columns: Int32Array;
  readonly endLines: Int32Array;
  readonly endColumns: Int32Array;
  readonly senses: Int32Array;
  /** For each sense, its role, instruction, meaning and detail, of which the last two are addresses. */
  readonly #senseWords: number[] = [];
  /** A copy of the memory that holds the texts, which began at `#base`. */
  readonly #texts: Uint8Array;
  readonly #base: number;
  readonly #maxLength: number | undefined;

  /** `at` is esovm_result_span. */
  constructor(c: Runtime, at: (index: number) => number, { maxItems = Infinity, maxLength }: ListLimits = {}) {
    this.length = firstWhere(c.HEAPU32.length, (index) => index >= maxItems || !at(index));
    this.lines = new Int32Array(this.length);
    this.columns = new Int32Array(this.length);
    this.endLines = new Int32Array(this.length);
    this.endColumns = new Int32Array(this.length);
    this.senses = new Int32Array(this.length);
    const [low, high] = this.#copy(new Int32Array(c.HEAPU8.buffer, at(0), this.length * Word.count));
    this.#texts = c.HEAPU8.slice(low, c.HEAPU8.indexOf(0, high) + 1);
    this.#base = low;
    this.#maxLength = maxLength;
  }

  /** Gives the addresses of the first text and the last. */
  #copy(words: Int32Array): [number, number] {
    const { lines, columns, endLines, endColumns, senses } = this;
    const [addresses, known] = [new Int32Array(recentSenses), new Int32Array(recentSenses)];
    let [low, high] = [words[Word.meaning] ?? 0, 0];
    for (let index = 0, at = 0; index < lines.length; index++, at += Word.count) {
      lines[index] = words[at + Word.line] ?? 0;
      columns[index] = words[at + Word.column] ?? 0;
      endLines[index] = words[at + Word.endLine] ?? 0;
      endColumns[index] = words[at + Word.endColumn] ?? 0;
      const address = words[at + Word.meaning] ?? 0;
      const slot = address & (recentSenses - 1);
      if (addresses[slot] !== address) {
        addresses[slot] = address;
        known[slot] = this.#senseWords.length / 4;
        this.#senseWords.push(
          words[at + Word.role] ?? 0,
          words[at + Word.instruction] ?? 0,
          address,
          words[at + Word.detail] ?? 0,
        );
        low = Math.min(low, address);
        high = Math.max(high, words[at + Word.detail] ?? 0);
      }
      senses[index] = known[slot] ?? 0;
    }
    return [low, high];
  }

  /** The indexes of those that touch any of these lines: the first, and the one after the last. */
  within(first: number, last: number): [number, number] {
    const end = firstWhere(this.length, (index) => (this.lines[index] ?? 0) > last);
    return [firstWhere(end, (index) => (this.endLines[index] ?? 0) >= first), end];
  }

  #sense(id: number): Sense {
    const word = (field: number): number => this.#senseWords[4 * id + field] ?? 0;
    const text = (field: number): string => textIn(this.#texts, word(field) - this.#base, this.#maxLength);
    const sense: Sense = { role: roles[word(0)] ?? "comment", meaning: text(2), detail: text(3) };
    if (word(1) >= 0) sense.instruction = word(1);
    return sense;
  }

  /** Gives a function from a span's index to `workOut` of its sense, which it calls once for spans that share one. */
  reader<Result>(workOut: (sense: Sense) => Result): (index: number) => Result {
    const { senses } = this;
    const results = new Array<Result | undefined>(this.#senseWords.length / 4);
    return (index) => {
      const id = senses[index] ?? 0;
      return (results[id] ??= workOut(this.#sense(id)));
    };
  }

  all(): Span[] {
    const senseOf = this.reader((sense) => sense);
    return Array.from({ length: this.length }, (_, index) => {
      const { role, meaning, detail, instruction } = senseOf(index);
      const end = { line: this.endLines[index] ?? 0, column: this.endColumns[index] ?? 0 };
      const span: Span = { role, line: this.lines[index] ?? 0, column: this.columns[index] ?? 0, end, meaning, detail };
      if (instruction !== undefined) span.instruction = instruction;
      return span;
    });
  }
}
