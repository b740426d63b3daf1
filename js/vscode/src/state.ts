// The machine, as the debug protocol's frames, scopes and variables.
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Machine, Part } from "esovm";
import { type Sources, spell } from "./sources";

const limits = { maxItems: 1000, maxDigits: 200 };
const titles: [Part, string][] = [
  ["stacks", "Stack"],
  ["registers", "Registers"],
  ["variables", "Variables"],
  ["heap", "Heap"],
  ["codebox", "Codebox"],
];

/** A frame is named after the call that made it. */
export function framesOf(machine: Machine, sources: Sources): DebugProtocol.StackFrame[] {
  const { items: calls = [], isCut = false } = machine.inspect("calls", limits) ?? {};
  const callers = calls
    .map(([place]) => place.split(":").map(Number))
    .map(([line = 0, column = 0]) => ({ line, column }));
  return [machine.position, ...callers].map((position, id) => ({
    id,
    name: calls[id]?.[1].replace(/^call /, "") ?? (isCut ? "…" : "main"),
    ...(sources.placeOf(position) ?? { line: 0, column: 0 }),
  }));
}

/** The calls that led to an error, as esovm shows them: at most ten, with a recursion as one. */
export function callsOf(machine: Machine, sources: Sources): string {
  const frames = framesOf(machine, sources);
  const names = frames.slice(0, -1).map(({ name }) => name);
  let [text, at] = ["", 0];
  for (let shown = 0; at < names.length && shown < 10; shown++) {
    const count = names.lastIndexOf(names[at] ?? "") - at;
    const recursion = `, in a recursion of ${names.length < machine.callDepth ? "at least " : ""}${count} calls`;
    text += `  = in ${names[at] ?? ""}, called at ${spell(frames[at + 1] ?? {})}${count > 1 ? recursion : ""}\n`;
    at += Math.max(count, 1);
  }
  return at < machine.callDepth ? `${text}  = and ${machine.callDepth - at} more\n` : text;
}

export const scopesOf = (machine: Machine): DebugProtocol.Scope[] =>
  titles.flatMap(([part, name], index) =>
    part === "stacks" || machine.inspect(part, { maxItems: 1, maxDigits: 1 })?.items.length
      ? { name, variablesReference: index + 1, expensive: part === "codebox" }
      : [],
  );

export function variablesOf(machine: Machine, reference: number): DebugProtocol.Variable[] {
  const [part] = titles[reference - 1] ?? [];
  const { items = [], isCut = false } = (part && machine.inspect(part, limits)) ?? {};
  const stackOf = (place: string): string => (place === "0" ? "" : ` of stack ${place}`);
  function nameOf(place: string, index: number): string {
    if (part === "registers") return `register${stackOf(place)}`;
    const depth = part === "stacks" ? index - items.findIndex(([other]) => other === place) : undefined;
    return depth === undefined ? place : `${depth || "top"}${stackOf(place)}`;
  }
  const variables = items.map(([place, value], index) => ({ name: nameOf(place, index), value: value || "empty" }));
  return [...variables, ...(isCut ? [{ name: "…", value: "and more" }] : [])].map((variable) => ({
    ...variable,
    variablesReference: 0,
  }));
}

/** For Watch and the Debug Console. A number is an address in the heap, and not a depth in the stack. */
export function valueOf(machine: Machine, name: string): string | undefined {
  const isAddress = /^-?\d+$/.test(name);
  for (const [index, [part]] of titles.entries()) {
    if (isAddress !== (part === "heap")) continue;
    const found = variablesOf(machine, index + 1).find((variable) => variable.name === name);
    if (found) return found.value;
  }
  return undefined;
}
