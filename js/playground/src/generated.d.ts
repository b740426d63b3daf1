// What build.js puts in the place of these two names.

declare module "esovm-examples" {
  const examples: { name: string; code: string; input: string; options: string }[];
  export default examples;
}

declare module "esovm-wasm" {
  type Status = import("./protocol").Status;

  /** The functions of esovm.h. Pointers and sizes are numbers. */
  export interface Exports {
    HEAPU8: Uint8Array;
    HEAPU32: Uint32Array;
    addFunction(callback: (user: number, place: number, value: number) => number, signature: string): number;
    _malloc(size: number): number;
    _free(pointer: number): void;
    _esovm_compile(
      language: number,
      source: number,
      length: number,
      options: number,
      limit: number,
      result: number,
    ): Status;
    _esovm_result_bytes(result: number, length: number): number;
    _esovm_result_diagnostic(result: number, index: number): number;
    _esovm_result_span(result: number, index: number): number;
    _esovm_result_free(result: number): void;
    _esovm_load(bytes: number, length: number, limit: number, program: number, problem: number, size: number): Status;
    _esovm_program_free(program: number): void;
    _esovm_start(program: number, seed: bigint, limit: number, machine: number): Status;
    _esovm_machine_free(machine: number): void;
    _esovm_push_number(machine: number, text: number): Status;
    _esovm_push_text(machine: number, text: number, length: number): Status;
    _esovm_give_input(machine: number, bytes: number, length: number): Status;
    _esovm_end_input(machine: number): void;
    _esovm_take_output(machine: number, length: number): number;
    _esovm_run(machine: number, budget: bigint): Status;
    _esovm_step(machine: number): Status;
    _esovm_machine_diagnostic(machine: number, index: number): number;
    _esovm_position(machine: number, line: number, column: number): void;
    _esovm_inspect(machine: number, part: number, visitor: number, user: number): Status;
  }
  export default function create(settings: { wasmBinary: ArrayBuffer }): Promise<Exports>;
}
