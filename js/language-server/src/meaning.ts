// What the spans say: hints and hovers.
import type { SpanTable } from "esovm";
import type { Hover, InlayHint, Position, Range } from "vscode-languageserver";
import { hasNotes, noteOf } from "../../shared/src/meanings";
import type { Analysis } from "./analysis";
import type { Ranges } from "./ranges";

export const compare = (one: Position, other: Position): number =>
  one.line - other.line || one.character - other.character;

/** The source's own spans that may be on some lines of the editor's, which count from 0. */
export interface Stretch {
  spans: SpanTable;
  ranges: Ranges;
  from: number;
  to: number;
}

export async function stretchOf(analysis: Analysis, first: number, last: number): Promise<Stretch> {
  const { spans, files } = await analysis.explain();
  const ranges = analysis.rangesIn(analysis.source.uri);
  const lastOwn = (files[0]?.firstLine ?? Infinity) - 1;
  const [from, to] = ranges.linesAgree
    ? spans.within(first + 1, Math.min(last + 1, lastOwn))
    : spans.within(1, lastOwn);
  return { spans, ranges, from, to };
}

export const startOf = ({ spans, ranges }: Stretch, index: number): Position =>
  ranges.at(spans.lines[index] ?? 0, spans.columns[index] ?? 0);
export const endOf = ({ spans, ranges }: Stretch, index: number): Position =>
  ranges.at(spans.endLines[index] ?? 0, spans.endColumns[index] ?? 0);

/** An instruction of Whitespace often ends on the next line, so its hint goes before it. */
export async function hints(analysis: Analysis, { start, end }: Range): Promise<InlayHint[]> {
  const { name } = analysis.language;
  if (!hasNotes(name)) return [];
  const isBefore = name === "whitespace";
  const stretch = await stretchOf(analysis, start.line, end.line);
  const labelOf = stretch.spans.reader((sense) => noteOf(sense, name));
  const found: InlayHint[] = [];
  for (let index = stretch.from; index < stretch.to; index++) {
    const label = labelOf(index);
    const position = isBefore ? startOf(stretch, index) : endOf(stretch, index);
    if (label && compare(position, start) >= 0 && compare(position, end) <= 0)
      found.push({ position, label, paddingLeft: !isBefore });
  }
  return found;
}

export async function hover(analysis: Analysis, at: Position): Promise<Hover | undefined> {
  const stretch = await stretchOf(analysis, at.line, at.line);
  let index = stretch.from;
  while (index < stretch.to && compare(endOf(stretch, index), at) <= 0) index++;
  const range = { start: startOf(stretch, index), end: endOf(stretch, index) };
  if (index === stretch.to || compare(range.start, at) > 0) return undefined;
  const span = stretch.spans.reader((sense) => sense)(index);
  const { instructions, legend } = analysis.language;
  const instruction = instructions[span.instruction ?? -1];
  const reference =
    instruction &&
    `${instruction.usage}${instruction.spelling && `, spelt ${instruction.spelling}`}\n${instruction.effect}\n\n${legend}`;
  const value = [[span.meaning, span.detail].filter(Boolean).join("\n"), reference].filter(Boolean).join("\n\n");
  // A meaning may quote the program, so it is never Markdown.
  return { contents: { kind: "plaintext", value }, range };
}
