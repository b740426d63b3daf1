// esovm.h, as objects. Memory can grow at any call, so no view of it is kept.
import create, { type Exports } from "esovm-wasm";
import {
  type Compiled,
  type Diagnostic,
  type Listing,
  type Position,
  type Span,
  Status,
  memoryLimit,
} from "./protocol";

export enum Part {
  Stacks,
  Registers,
  Variables,
  Heap,
  Codebox,
}

const severities = ["error", "warning", "note"] as const;
const roles = ["instruction", "operand", "label", "comment"] as const;
const mostSpans = 50_000;
const longestValue = 400;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const bytesOf = (text: string | Uint8Array): Uint8Array =>
  typeof text === "string" ? encoder.encode(text) : text;

export class Library {
  /** Two words for results. */
  readonly out: number;
  readonly visitor: number;
  visit: (place: number, value: number) => number = () => 1;

  private constructor(readonly c: Exports) {
    this.out = c._malloc(8);
    this.visitor = c.addFunction((_user, place, value) => this.visit(place, value), "iiii");
  }

  static async open(wasmBinary: ArrayBuffer): Promise<Library> {
    return new Library(await create({ wasmBinary }));
  }

  word(pointer: number, index = 0): number {
    return this.c.HEAPU32[pointer / 4 + index] ?? 0;
  }

  text(pointer: number, most = Infinity): string {
    const length = this.c.HEAPU8.indexOf(0, pointer) - pointer;
    const text = decoder.decode(this.c.HEAPU8.subarray(pointer, pointer + Math.min(length, most)));
    return length > most ? `${text}…` : text;
  }

  /** For a call that has stored the length in `out`. */
  bytes(pointer: number): Uint8Array<ArrayBuffer> {
    return this.c.HEAPU8.slice(pointer, pointer + this.word(this.out));
  }

  /** Lends C a copy, followed by a NUL. */
  lend<Result>(data: string | Uint8Array, use: (pointer: number, length: number) => Result): Result {
    const bytes = bytesOf(data);
    const pointer = this.c._malloc(bytes.length + 1);
    if (!pointer) throw new RangeError("out of memory");
    this.c.HEAPU8.set(bytes, pointer);
    this.c.HEAPU8[pointer + bytes.length] = 0;
    const result = use(pointer, bytes.length);
    this.c._free(pointer);
    return result;
  }

  private lendList<Result>(texts: string[], use: (list: number) => Result, lent: number[] = []): Result {
    const next = texts[lent.length];
    if (next === undefined) return this.lend(new Uint8Array(Uint32Array.of(...lent, 0).buffer), use);
    return this.lend(next, (pointer) => this.lendList(texts, use, [...lent, pointer]));
  }

  private collect<Item>(at: (index: number) => number, read: (pointer: number) => Item): Item[] {
    const items: Item[] = [];
    for (let pointer; items.length < mostSpans && (pointer = at(items.length));) items.push(read(pointer));
    return items;
  }

  diagnostics(at: (index: number) => number): Diagnostic[] {
    return this.collect(at, (pointer) => ({
      severity: severities[this.word(pointer)] ?? "error",
      line: this.word(pointer, 1),
      column: this.word(pointer, 2),
      length: this.word(pointer, 3),
      message: this.text(this.word(pointer, 4)),
    }));
  }

  private span(pointer: number): Span {
    return {
      role: roles[this.word(pointer)] ?? "comment",
      line: this.word(pointer, 1),
      column: this.word(pointer, 2),
      end: { line: this.word(pointer, 3), column: this.word(pointer, 4) },
      meaning: this.text(this.word(pointer, 5), longestValue),
      detail: this.text(this.word(pointer, 6), 4 * longestValue),
    };
  }

  compile(language: string, code: string | Uint8Array, options: string[]): Compiled {
    const c = this.c;
    const status = this.lend(language, (name) =>
      this.lend(code, (source, length) =>
        this.lendList(options, (list) => c._esovm_compile(name, source, length, list, memoryLimit, this.out)),
      ),
    );
    const result = this.word(this.out);
    if (!result)
      return {
        status,
        bytes: new Uint8Array(),
        spans: [],
        diagnostics: [placeless("the source is too large to compile here")],
      };
    const compiled = {
      status,
      bytes: this.bytes(c._esovm_result_bytes(result, this.out)),
      diagnostics: this.diagnostics((index) => c._esovm_result_diagnostic(result, index)),
      spans: this.collect(
        (index) => c._esovm_result_span(result, index),
        (pointer) => this.span(pointer),
      ),
    };
    c._esovm_result_free(result);
    return compiled;
  }

  /** Undefined if the bytecode is not sound, or there is no memory for it. */
  start(bytecode: Uint8Array, seed: bigint): Machine | undefined {
    this.lend(bytecode, (bytes, length) => this.c._esovm_load(bytes, length, memoryLimit, this.out, 0, 0));
    const program = this.word(this.out);
    if (!program) return undefined;
    this.c._esovm_start(program, seed, memoryLimit, this.out);
    this.c._esovm_program_free(program);
    return this.word(this.out) ? new Machine(this, this.word(this.out)) : undefined;
  }
}

export const placeless = (message: string): Diagnostic => ({
  severity: "error",
  line: 0,
  column: 0,
  length: 0,
  message,
});

export class Machine {
  private readonly c: Exports;

  constructor(
    private readonly library: Library,
    private readonly handle: number,
  ) {
    this.c = library.c;
  }

  pushNumber(number: string): Status {
    return this.library.lend(number, (text) => this.c._esovm_push_number(this.handle, text));
  }

  pushText(text: string): Status {
    return this.library.lend(text, (bytes, length) => this.c._esovm_push_text(this.handle, bytes, length));
  }

  giveInput(input: string | Uint8Array, ends: boolean): void {
    this.library.lend(input, (bytes, length) => this.c._esovm_give_input(this.handle, bytes, length));
    if (ends) this.c._esovm_end_input(this.handle);
  }

  run(budget: number): Status {
    return this.c._esovm_run(this.handle, BigInt(budget));
  }

  step(): Status {
    return this.c._esovm_step(this.handle);
  }

  takeOutput(): Uint8Array {
    return this.library.bytes(this.c._esovm_take_output(this.handle, this.library.out));
  }

  position(): Position {
    const out = this.library.out;
    this.c._esovm_position(this.handle, out, out + 4);
    return { line: this.library.word(out), column: this.library.word(out, 1) };
  }

  diagnostics(): Diagnostic[] {
    return this.library.diagnostics((index) => this.c._esovm_machine_diagnostic(this.handle, index));
  }

  /** Undefined if the machine's state is not whole. */
  inspect(part: Part, most: number, longest = longestValue): Listing | undefined {
    const library = this.library;
    const listing: Listing = { items: [], isCut: false };
    library.visit = (place, value) => {
      listing.isCut = listing.items.length === most;
      if (!listing.isCut) listing.items.push([library.text(place, longest), library.text(value, longest)]);
      return Number(listing.isCut);
    };
    const status = this.c._esovm_inspect(this.handle, part, library.visitor, 0);
    return status === Status.Invalid ? undefined : { ...listing, isCut: listing.isCut || status !== Status.Ok };
  }

  free(): void {
    this.c._esovm_machine_free(this.handle);
  }
}
