// The functions of esovm.h, and its enumerations and structures.
import type { Diagnostic, Part, Status } from "./types.js";
import type { Memory, Runtime } from "./wasm.js";

export interface Exports extends Runtime {
  addFunction(callback: (...values: number[]) => number, signature: string): number;
  _esovm_version(): number;
  _esovm_language(index: number): number;
  _esovm_language_label(language: number): number;
  _esovm_language_family(language: number): number;
  _esovm_language_style(language: number): number;
  _esovm_language_extension(language: number, index: number): number;
  _esovm_language_option(language: number, index: number): number;
  _esovm_language_instruction(language: number, index: number): number;
  _esovm_language_syntax(language: number, index: number): number;
  _esovm_language_comment(language: number): number;
  _esovm_language_legend(language: number): number;
  _esovm_compile_including(
    language: number,
    source: number,
    length: number,
    options: number,
    limit: number,
    includer: number,
    user: number,
    result: number,
  ): number;
  _esovm_result_bytes(result: number, length: number): number;
  _esovm_result_language(result: number): number;
  _esovm_result_diagnostic(result: number, index: number): number;
  _esovm_result_span(result: number, index: number): number;
  _esovm_result_symbol(result: number, index: number): number;
  _esovm_result_file(result: number, index: number, firstLine: number): number;
  _esovm_result_free(result: number): void;
  _esovm_store(bytes: number, length: number, values: number, count: number, limit: number, result: number): number;
  _esovm_load(bytes: number, length: number, limit: number, program: number, problem: number, size: number): number;
  _esovm_program_stored(program: number, index: number): number;
  _esovm_program_free(program: number): void;
  _esovm_start(program: number, seed: bigint, limit: number, machine: number): number;
  _esovm_machine_free(machine: number): void;
  _esovm_push_number(machine: number, text: number): number;
  _esovm_push_text(machine: number, text: number, length: number): number;
  _esovm_give_input(machine: number, bytes: number, length: number): number;
  _esovm_end_input(machine: number): void;
  _esovm_take_output(machine: number, length: number): number;
  _esovm_run(machine: number, budget: bigint): number;
  _esovm_step(machine: number): number;
  _esovm_work(machine: number): bigint;
  _esovm_memory(machine: number): number;
  _esovm_peak_memory(machine: number): number;
  _esovm_machine_diagnostic(machine: number, index: number): number;
  _esovm_position(machine: number, line: number, column: number): void;
  _esovm_set_breakpoints(machine: number, places: number, count: number): number;
  _esovm_call_depth(machine: number): number;
  _esovm_inspect_briefly(machine: number, part: number, digits: number, visitor: number, user: number): number;
}

/** One C callback serves every listing, and calls `visit`. */
export interface Binding {
  memory: Memory<Exports>;
  visitor: number;
  visit: (place: number, value: number) => number;
}

// The gaps are ESOVM_IO_ERROR, which needs callbacks, and ESOVM_STOPPED, which needs threads.
const statuses = [
  "ok",
  "error",
  "invalid",
  "memory-limit",
  undefined,
  "paused",
  "needs-input",
  undefined,
  "breakpoint",
] as const;
const severities = ["error", "warning", "note"] as const;
export const roles = ["instruction", "operand", "label", "comment"] as const;
export const categories = ["stack", "value", "flow", "io", "memory", "maths", "quoted", "comment"] as const;
export const styles = [
  "letters",
  "blanks",
  "grid",
  "indented",
  "numbers",
  "prose",
  "mnemonics",
  "statements",
  "either",
] as const;
export const symbolKinds = ["label", "macro", "variable"] as const;
export const storedKinds = ["number", "text", "input", "about"] as const;
export const parts: readonly Part[] = ["stacks", "registers", "variables", "heap", "codebox", "calls"];

export const statusOf = (number: number): Status => statuses[number] ?? "invalid";

export function readDiagnostics(memory: Memory<Exports>, at: (index: number) => number): Diagnostic[] {
  return memory.collect(at, (pointer) => ({
    severity: severities[memory.word(pointer)] ?? "error",
    line: memory.word(pointer, 1),
    column: memory.word(pointer, 2),
    length: memory.word(pointer, 3),
    message: memory.text(memory.word(pointer, 4)),
    ...(memory.word(pointer, 5) && { replacement: memory.text(memory.word(pointer, 5)) }),
  }));
}

export const placeless = (message: string): Diagnostic => ({
  severity: "error",
  line: 0,
  column: 0,
  length: 0,
  message,
});
