// Between the boxes Initial stack and Input, and the values that bytecode stores.
import type { Library, Machine, Stored } from "esovm";
import type { Given, Description } from "./protocol";

const textOf = (bytes: Uint8Array): string => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);

/** Numbers, and text in double quotes. */
const stackIn = (box: string): Stored<string>[] =>
  Array.from(box.matchAll(/"([^"]*)"|[^\s,]+/g), ([word, text]) =>
    text === undefined ? { kind: "number", value: word } : { kind: "text", value: text },
  );

/** A quote or a control character cannot stand in the box's quotes, so it is given by its number. */
function wordsFor({ kind, value }: Stored<Uint8Array>): string[] {
  if (kind !== "text") return kind === "number" ? [textOf(value)] : [];
  return Array.from(textOf(value).matchAll(/([^"\p{Cc}]+)|./gsu), ([character, plain]) =>
    plain ? `"${plain}"` : String(character.codePointAt(0)),
  );
}

export function describe(values: Stored<Uint8Array>[]): Description {
  const [input, about] = ["input", "about"].map((wanted) => values.find(({ kind }) => kind === wanted)?.value);
  const hasStack = values.some(({ kind }) => kind === "number" || kind === "text");
  return {
    ...(hasStack && { stack: values.flatMap(wordsFor).join(" ") }),
    ...(input && { input: textOf(input) }),
    ...(about && { about: textOf(about) }),
  };
}

/** The box cannot hold every byte, so a stored input that was not edited is used as it is stored. */
function inputFor(box: string, values: Stored<Uint8Array>[]): Stored | undefined {
  const plain = (text: string): string => text.replace(/\r\n?/g, "\n");
  const stored = values.find(({ kind }) => kind === "input");
  return stored && plain(textOf(stored.value)) === plain(box)
    ? stored
    : box
      ? { kind: "input", value: box }
      : undefined;
}

export function valuesToStore(library: Library, bytecode: Uint8Array, { stack, input }: Given): Stored[] {
  const old = library.stored(bytecode);
  return [stackIn(stack), inputFor(input, old) ?? [], old.filter(({ kind }) => kind === "about")].flat();
}

/** With no input, the machine waits for typed lines. Returns what is wrong, if anything. */
export function give(machine: Machine, { stack, input }: Given, stored: Stored<Uint8Array>[]): string | undefined {
  machine.pushText("");
  for (const { kind, value } of stackIn(stack)) {
    if ((kind === "number" ? machine.pushNumber(value) : machine.pushText(value)) !== "ok")
      return `the initial stack has ${value.slice(0, 40)}, which is no number of this language; put text in double quotes`;
  }
  const whole = inputFor(input, stored);
  machine.giveInput(whole?.value ?? "");
  if (whole) machine.endInput();
  return undefined;
}
