import { type Binding, type Exports, parts, readDiagnostics, statusOf } from "./exports.js";
import type { Bytes, Diagnostic, InspectLimits, Listing, Part, Position, Status } from "./types.js";
import type { Memory } from "./wasm.js";

const forgotten = new FinalizationRegistry<() => void>((free) => free());

/** One run of a program, from `Library.start`. Its methods are those of esovm.h. */
export class Machine {
  readonly #binding: Binding;
  readonly #memory: Memory<Exports>;
  readonly #c: Exports;
  #pointer: number;

  /** @internal */
  constructor(binding: Binding, pointer: number) {
    this.#binding = binding;
    this.#memory = binding.memory;
    this.#c = binding.memory.c;
    this.#pointer = pointer;
    forgotten.register(this, this.#c._esovm_machine_free.bind(undefined, pointer), this);
  }

  get #handle(): number {
    if (!this.#pointer) throw new Error("the machine has been freed");
    return this.#pointer;
  }

  /** On the initial stack, as `esovm -v` does. Text is a decimal numeral. */
  pushNumber(number: number | bigint | string): Status {
    return statusOf(this.#memory.lend(String(number), (text) => this.#c._esovm_push_number(this.#handle, text)));
  }

  /** Each character, as `esovm -s` does. */
  pushText(text: string): Status {
    return statusOf(this.#memory.lend(text, (bytes, length) => this.#c._esovm_push_text(this.#handle, bytes, length)));
  }

  giveInput(input: Bytes): Status {
    return statusOf(
      this.#memory.lend(input, (bytes, length) => this.#c._esovm_give_input(this.#handle, bytes, length)),
    );
  }

  /** Until this is called, a program that reads past its input waits with "needs-input". */
  endInput(): void {
    this.#c._esovm_end_input(this.#handle);
  }

  /** Runs for about `budget` units of work, or to the end. It blocks meanwhile: a million take a few milliseconds. */
  run(budget = Infinity): Status {
    const units = BigInt(Math.min(Math.max(Math.ceil(budget), 0), 2 ** 62));
    return statusOf(this.#c._esovm_run(this.#handle, units));
  }

  /** Runs one instruction of the source, if that was compiled with -O0. */
  step(): Status {
    return statusOf(this.#c._esovm_step(this.#handle));
  }

  /**
   * Replaces the breakpoints, at which a run or a step gives "breakpoint". Column 0 stands for a whole line. Returns where
   * each has come to be: at the next instruction if it had none, or on line 0 if none follows.
   */
  setBreakpoints(places: readonly Position[]): Position[] {
    const words = Uint32Array.from(places.flatMap(({ line, column }) => [line, column]));
    return this.#memory.lend(new Uint8Array(words.buffer), (list) => {
      const isSet = statusOf(this.#c._esovm_set_breakpoints(this.#handle, list, places.length)) === "ok";
      const word = (index: number): number => (isSet ? this.#memory.word(list, index) : 0);
      return places.map((_, index) => ({ line: word(2 * index), column: word(2 * index + 1) }));
    });
  }

  /** How many calls have not returned. */
  get callDepth(): number {
    return this.#c._esovm_call_depth(this.#handle);
  }

  /** The output since the last call. */
  takeOutput(): Uint8Array<ArrayBuffer> {
    return this.#memory.bytes(this.#c._esovm_take_output(this.#handle, this.#memory.out));
  }

  /** Of the next instruction, or the one that failed. */
  get position(): Position {
    const out = this.#memory.out;
    this.#c._esovm_position(this.#handle, out, out + 4);
    return { line: this.#memory.word(out), column: this.#memory.word(out, 1) };
  }

  /** The run's warnings, and then the error that ended it. */
  get diagnostics(): Diagnostic[] {
    return readDiagnostics(this.#memory, (index) => this.#c._esovm_machine_diagnostic(this.#handle, index));
  }

  get work(): number {
    return Number(this.#c._esovm_work(this.#handle));
  }

  /** The bytes that count against its limit. */
  get memory(): number {
    return this.#c._esovm_memory(this.#handle);
  }

  get peakMemory(): number {
    return this.#c._esovm_peak_memory(this.#handle);
  }

  /** Undefined if the machine ended in the middle of something, so that its state is not whole. */
  inspect(
    part: Part,
    { maxItems = Infinity, maxLength, maxDigits = maxLength }: InspectLimits = {},
  ): Listing | undefined {
    const memory = this.#memory;
    const listing: Listing = { items: [], isCut: false };
    this.#binding.visit = (place, value) => {
      listing.isCut = listing.items.length >= maxItems;
      if (!listing.isCut) listing.items.push([memory.text(place, maxLength), memory.text(value, maxLength)]);
      return Number(listing.isCut);
    };
    const status = statusOf(
      this.#c._esovm_inspect_briefly(
        this.#handle,
        parts.indexOf(part),
        Math.min(maxDigits ?? Infinity, 2 ** 32 - 1),
        this.#binding.visitor,
        0,
      ),
    );
    this.#binding.visit = () => 1;
    return status === "invalid" ? undefined : { ...listing, isCut: listing.isCut || status !== "ok" };
  }

  /** Gives its memory back now. Otherwise that waits for the garbage collector. */
  free(): void {
    forgotten.unregister(this);
    this.#c._esovm_machine_free(this.#pointer);
    this.#pointer = 0;
  }
}
