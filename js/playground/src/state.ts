// The machine's stacks, variables and heap.
import type { Listing } from "esovm";
import { make, part } from "./dom";
import type { Snapshot } from "./protocol";

function row(title: string, values: string[], isCutAt?: "start" | "end"): Node[] {
  const chips = values.map((value) => make("span", "chip", value));
  const shown = isCutAt === "start" ? ["… ", ...chips] : isCutAt === "end" ? [...chips, " …"] : chips;
  return [make("dt", "", title), make("dd", "", ...(shown.length ? shown : [make("span", "muted", "empty")]))];
}

function pairs(title: string, listing: Listing): Node[] {
  const values = listing.items.map(([place, value]) => `${place} = ${value}`);
  return values.length ? row(title, values, listing.isCut ? "end" : undefined) : [];
}

/** Each has its top at the right, as esovm shows it. */
function stackRows({ stacks, registers }: Snapshot): Node[] {
  const mostStacks = 8;
  return Array.from({ length: Math.min(Math.max(registers.items.length, 1), mostStacks) }, (_, index) => {
    const values = stacks.items.filter(([place]) => Number(place) === index).map(([, value]) => value);
    const isCut = stacks.isCut && index >= Number(stacks.items.at(-1)?.[0]);
    const register = registers.items[index]?.[1];
    return [
      ...row(index ? `${index} below` : "Stack", values.reverse(), isCut ? "start" : undefined),
      ...(register ? row("Register", [register]) : []),
    ];
  }).flat();
}

/** The innermost is first. */
function callRows({ calls }: Snapshot): Node[] {
  const values = calls.items.map(([place, name]) => `${name || "call"} at ${place}`);
  return values.length ? row("Calls", values, calls.isCut ? "end" : undefined) : [];
}

export function showState(snapshot: Snapshot, next: string): void {
  part("state").replaceChildren(
    ...(next ? row("Next", [next]) : []),
    ...stackRows(snapshot),
    ...callRows(snapshot),
    ...pairs("Variables", snapshot.variables),
    ...pairs("Heap", snapshot.heap),
  );
}

export function showNoState(why: string): void {
  part("state").replaceChildren(make("dt", "", why));
}
