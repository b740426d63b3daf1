import create from "#library";
import { host } from "#host";
import {
  type Binding,
  categories,
  placeless,
  readDiagnostics,
  roles,
  statusOf,
  storedKinds,
  styles,
  symbolKinds,
} from "./exports.js";
import { Including } from "./including.js";
import { Machine } from "./machine.js";
import type {
  Bytes,
  Compiled,
  Includer,
  Instruction,
  Language,
  LanguageOption,
  ListLimits,
  Mention,
  Span,
  Status,
  Stored,
} from "./types.js";
import { Memory, bytesOf, instantiate } from "./wasm.js";

/** WebAssembly has 2 GiB in all. */
const largestLimit = 2 ** 30;
const limitOf = (bytes = largestLimit): number => Math.max(Math.min(Math.floor(bytes), largestLimit), 1);

export const randomSeed = (): bigint => crypto.getRandomValues(new BigUint64Array(1))[0] ?? 0n;

/** Bytecode that could not be started: "invalid" if it is not sound, or "memory-limit". */
export class StartError extends Error {
  override readonly name = "StartError";

  constructor(
    readonly status: Status,
    message: string,
  ) {
    super(message);
  }
}

export interface CompileSettings extends ListLimits {
  /** Spelt as for esoc, such as "--classic", "-O0" or "--emit=explain". */
  options?: readonly string[];
  /** In bytes. */
  maxMemory?: number;
  /** Without it, an `include` is an error. It decides what a source may read. */
  include?: Includer;
}

export interface StartSettings {
  /** The same seed gives the same random choices. */
  seed?: number | bigint;
  /** In bytes. The default, and the most, is 1 GiB. */
  maxMemory?: number;
}

/** esovm.h. Its calls block until they are done. */
export class Library {
  readonly #binding: Binding;
  readonly #including: Including;

  /** @internal */
  constructor(memory: Binding["memory"]) {
    const visitor = memory.c.addFunction((_user, place = 0, value = 0) => this.#binding.visit(place, value), "iiii");
    this.#binding = { memory, visitor, visit: () => 1 };
    this.#including = new Including(memory);
  }

  get version(): string {
    const { memory } = this.#binding;
    return memory.text(memory.c._esovm_version());
  }

  get languages(): Language[] {
    const { memory } = this.#binding;
    const { c } = memory;
    return memory.collect(
      (index) => c._esovm_language(index),
      (name) => ({
        name: memory.text(name),
        label: memory.text(c._esovm_language_label(name)),
        family: memory.text(c._esovm_language_family(name)),
        style: styles[c._esovm_language_style(name)] ?? "letters",
        extensions: memory.collect(
          (index) => c._esovm_language_extension(name, index),
          (text) => memory.text(text),
        ),
        options: memory.collect(
          (index) => c._esovm_language_option(name, index),
          (option) => this.#readOption(option),
        ),
        instructions: memory.collect(
          (index) => c._esovm_language_instruction(name, index),
          (instruction) => this.#readInstruction(instruction),
        ),
        syntax: memory.collect(
          (index) => c._esovm_language_syntax(name, index),
          (row) => this.#readInstruction(row),
        ),
        comment: memory.text(c._esovm_language_comment(name)),
        legend: memory.text(c._esovm_language_legend(name)),
      }),
    );
  }

  #readOption(pointer: number): LanguageOption {
    const { memory } = this.#binding;
    const [name = "", argument, choices, help = "", label = ""] = [0, 1, 2, 3, 4]
      .map((field) => memory.word(pointer, field))
      .map((text) => (text ? memory.text(text) : undefined));
    return { name, ...(argument && { argument }), ...(choices && { choices: choices.split(" ") }), help, label };
  }

  #readInstruction(pointer: number): Instruction {
    const { memory } = this.#binding;
    const [name = "", usage = "", spelling = "", effect = ""] = [0, 1, 2, 3].map((field) =>
      memory.text(memory.word(pointer, field)),
    );
    return { name, usage, spelling, effect };
  }

  #readSpan(pointer: number, maxLength?: number): Span {
    const { memory } = this.#binding;
    const span: Span = {
      role: roles[memory.word(pointer)] ?? "comment",
      line: memory.word(pointer, 1),
      column: memory.word(pointer, 2),
      end: { line: memory.word(pointer, 3), column: memory.word(pointer, 4) },
      meaning: memory.text(memory.word(pointer, 5), maxLength),
      detail: memory.text(memory.word(pointer, 6), maxLength),
      category: categories[memory.word(pointer, 8)] ?? "comment",
      hint: memory.text(memory.word(pointer, 9), maxLength),
    };
    if ((memory.word(pointer, 7) | 0) >= 0) span.instruction = memory.word(pointer, 7);
    return span;
  }

  #readMention(pointer: number, maxLength?: number): Mention {
    const { memory } = this.#binding;
    return {
      kind: symbolKinds[memory.word(pointer)] ?? "label",
      line: memory.word(pointer, 1),
      column: memory.word(pointer, 2),
      end: { line: memory.word(pointer, 3), column: memory.word(pointer, 4) },
      identity: memory.word(pointer, 5),
      defines: memory.word(pointer, 6) !== 0,
      name: memory.text(memory.word(pointer, 7), maxLength),
    };
  }

  /** Compiles, converts or explains. The limits of a list apply to the spans and the symbols. */
  compile(
    language: string,
    source: Bytes,
    { options = [], maxMemory, maxItems, maxLength, include }: CompileSettings = {},
  ): Compiled {
    const { memory } = this.#binding;
    const { c, out } = memory;
    const status = statusOf(
      memory.lend(language, (name) =>
        memory.lend(source, (text, length) =>
          memory.lendList(options, (list) =>
            this.#including.lend(include, (includer) =>
              c._esovm_compile_including(name, text, length, list, limitOf(maxMemory), includer, 0, out),
            ),
          ),
        ),
      ),
    );
    return this.#takeResult(status, { maxItems, maxLength }, language);
  }

  /** For a call that has left its result in `out`. */
  #takeResult(status: Status, { maxItems, maxLength }: ListLimits, language?: string): Compiled {
    const { memory } = this.#binding;
    const { c, out } = memory;
    const result = memory.word(out);
    if (!result)
      return {
        status,
        bytes: new Uint8Array(),
        diagnostics: [placeless("memory limit reached while compiling")],
        spans: [],
        symbols: [],
        files: [],
      };
    try {
      return {
        status,
        bytes: memory.bytes(c._esovm_result_bytes(result, out)),
        language: memory.text(c._esovm_result_language(result)) || language,
        diagnostics: readDiagnostics(memory, (index) => c._esovm_result_diagnostic(result, index)),
        spans: memory.collect(
          (index) => c._esovm_result_span(result, index),
          (span) => this.#readSpan(span, maxLength),
          maxItems,
        ),
        symbols: memory.collect(
          (index) => c._esovm_result_symbol(result, index),
          (symbol) => this.#readMention(symbol, maxLength),
          maxItems,
        ),
        files: memory.collect(
          (index) => c._esovm_result_file(result, index, out),
          (name) => ({ name: memory.text(name), firstLine: memory.word(out) }),
        ),
      };
    } finally {
      c._esovm_result_free(result);
    }
  }

  /** A copy of the bytecode that stores these values and no others. */
  store(bytecode: Uint8Array, values: readonly Stored[]): Compiled {
    const { memory } = this.#binding;
    const copies = values.map(
      ({ kind, value }) => [storedKinds.indexOf(kind), memory.copy(value), bytesOf(value).length] as const,
    );
    const status = memory.lend(bytecode, (bytes, length) =>
      memory.lend(new Uint8Array(Uint32Array.from(copies.flat()).buffer), (list) =>
        memory.c._esovm_store(bytes, length, list, values.length, limitOf(), memory.out),
      ),
    );
    for (const [, pointer] of copies) memory.c._free(pointer);
    return this.#takeResult(statusOf(status), {});
  }

  #withProgram<Result>(bytecode: Uint8Array, limit: number, use: (program: number) => Result): Result {
    const { memory } = this.#binding;
    const { c, out } = memory;
    memory.lend(new Uint8Array(256), (problem, size) => {
      const status = statusOf(
        memory.lend(bytecode, (bytes, length) => c._esovm_load(bytes, length, limit, out, problem, size)),
      );
      if (status !== "ok") throw new StartError(status, memory.text(problem));
    });
    const program = memory.word(out);
    try {
      return use(program);
    } finally {
      c._esovm_program_free(program);
    }
  }

  /** The values that the bytecode stores. Throws a StartError if it is not sound. */
  stored(bytecode: Uint8Array): Stored<Uint8Array>[] {
    const { memory } = this.#binding;
    return this.#withProgram(bytecode, limitOf(), (program) =>
      memory.collect(
        (index) => memory.c._esovm_program_stored(program, index),
        (pointer) => ({
          kind: storedKinds[memory.word(pointer)] ?? "about",
          value: memory.bytes(memory.word(pointer, 1), memory.word(pointer, 2)),
        }),
      ),
    );
  }

  /**
   * Verifies the bytecode, which may come from anyone, and makes a machine that stands at its start. That has the stack and
   * the input that the bytecode stores, until a push or `giveInput` replaces them. Throws a StartError.
   */
  start(bytecode: Uint8Array, { seed = randomSeed(), maxMemory }: StartSettings = {}): Machine {
    const { memory } = this.#binding;
    const { c, out } = memory;
    const [limit, state] = [limitOf(maxMemory), BigInt.asIntN(64, BigInt(seed))];
    const status = this.#withProgram(bytecode, limit, (program) =>
      statusOf(c._esovm_start(program, state, limit, out)),
    );
    if (status !== "ok") throw new StartError(status, "memory limit reached before the program could start");
    return new Machine(this.#binding, memory.word(out));
  }
}

let module: Promise<WebAssembly.Module> | undefined;
let library: Promise<Library> | undefined;

/** @internal */
export const loadModule = (): Promise<WebAssembly.Module> => (module ??= host.compileLibrary());

/**
 * Gives the one library, which the first call loads. That call may give the contents of esovm.wasm,
 * for a page where the file is not beside the script.
 */
export function load(wasm?: BufferSource | WebAssembly.Module): Promise<Library> {
  if (wasm) module ??= wasm instanceof WebAssembly.Module ? Promise.resolve(wasm) : WebAssembly.compile(wasm);
  return (library ??= loadModule()
    .then(async (compiled) => new Library(new Memory(await instantiate(create, compiled))))
    .catch((error: unknown) => {
      module = library = undefined;
      throw error;
    }));
}
