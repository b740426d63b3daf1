/** Text is taken as UTF-8. */
export type Bytes = string | Uint8Array;

/** A machine can go on after "paused", "needs-input" and "breakpoint". */
export type Status = "ok" | "error" | "invalid" | "memory-limit" | "paused" | "needs-input" | "breakpoint";

/** From 1, the column in code points. Line 0 is no place. */
export interface Position {
  line: number;
  column: number;
}

export interface Diagnostic extends Position {
  severity: "error" | "warning" | "note";
  /** Of the word or character there, in code points; 0 at run time or if there is none. */
  length: number;
  /** It may quote the source or the input, so show it as text. */
  message: string;
  /** The spelling that it suggests for those characters. */
  replacement?: string;
}

/** A part of the source, and what it means. */
export interface Span extends Position {
  role: "instruction" | "operand" | "label" | "comment";
  /** Just past its last character. */
  end: Position;
  /** Such as "push 72", or "" for a comment that does not look like code. */
  meaning: string;
  /** How that comes about, such as a sentence's word lengths, or "". */
  detail: string;
  /** Its index in the language's `instructions`. */
  instruction?: number;
  /** What kind of work it does, to colour it by. */
  category: "stack" | "value" | "flow" | "io" | "memory" | "maths" | "quoted" | "comment";
  /** What is worth showing beside it in an editor, or "". */
  hint: string;
}

/** One mention of a label, a macro or a variable. */
export interface Mention extends Position {
  kind: "label" | "macro" | "variable";
  end: Position;
  /** Mentions of one kind and identity are of the same thing. */
  identity: number;
  defines: boolean;
  name: string;
}

/** Finds what `path` means in the file named `from`, or says why it cannot. The source's own name is "". */
export type Includer = (from: string, path: string) => { name: string; contents: Bytes } | string;

export interface Compiled {
  status: Status;
  /** The .ebc file, or the text that `--emit` asked for. Empty unless the status is "ok". */
  bytes: Uint8Array<ArrayBuffer>;
  /** What the source was read as, which its #! line may have chosen. */
  language?: string;
  diagnostics: Diagnostic[];
  /** Only with `--emit=explain`. */
  spans: Span[];
  /** Likewise. */
  symbols: Mention[];
  /** Those that were included. Their lines are numbered on from the text before them. */
  files: { name: string; firstLine: number }[];
}

/** What an .ebc file carries for its runs: a number in decimal or a text for the initial stack, the whole input, or a description. */
export interface Stored<Value extends Bytes = Bytes> {
  kind: "number" | "text" | "input" | "about";
  value: Value;
}

export interface LanguageOption {
  /** Such as "--division". */
  name: string;
  /** What the manual calls its value, such as "HOW". A switch has none. */
  argument?: string;
  /** If the value is one of a few words. */
  choices?: string[];
  help: string;
  /** For a form, such as "At end of input". */
  label: string;
}

export interface Instruction {
  /** Such as "jz". */
  name: string;
  /** The name with its operands, such as "jz l". */
  usage: string;
  /** How the language itself writes it, or "" if that is the usage. */
  spelling: string;
  effect: string;
}

export interface Language {
  /** As `esoc --lang` takes it. */
  name: string;
  /** Such as "Whitespace assembly". */
  label: string;
  /** The name of the first language of its family. Those of one family convert to one another. */
  family: string;
  /** What a source is made of. esovm.h describes each. */
  style: "letters" | "blanks" | "grid" | "indented" | "numbers" | "prose" | "mnemonics" | "statements" | "either";
  /** Such as ".ws". */
  extensions: string[];
  options: LanguageOption[];
  instructions: Instruction[];
  /** What else an assembly or pseudo-code has, such as labels and macros. Only a keyword has a name. */
  syntax: Instruction[];
  /** What makes a line a comment, such as "#", or "". */
  comment: string;
  /** How to read the instructions. */
  legend: string;
}

/** esovm.h says what each lists. */
export type Part = "stacks" | "registers" | "variables" | "heap" | "codebox" | "calls";

export interface Listing {
  items: [place: string, value: string][];
  /** There were more. */
  isCut: boolean;
}

/** Bounds on a list. A text that is cut ends in "…". */
export interface ListLimits {
  maxItems?: number;
  maxLength?: number;
}

export interface InspectLimits extends ListLimits {
  /** A longer number is given as "31415... (1000000 digits)", which is quick however large it is. */
  maxDigits?: number;
}
