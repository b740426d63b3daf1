// What the spans say: hints and hovers.
import type { Span } from "esovm";
import type { Hover, InlayHint, Position, Range } from "vscode-languageserver";
import type { Analysis } from "./analysis";

export const compare = (one: Position, other: Position): number =>
  one.line - other.line || one.character - other.character;

/** The source's own spans that may be on some lines of the editor's, which count from 0. */
export async function spansOn(analysis: Analysis, first: number, last: number): Promise<Span[]> {
  const { spans, files } = await analysis.explain();
  const { linesAgree } = analysis.rangesIn(analysis.source.uri);
  const lastOwn = (files[0]?.firstLine ?? Infinity) - 1;
  return spans.filter(({ line, end }) => line <= lastOwn && (!linesAgree || (end.line > first && line <= last + 1)));
}

/** Where line feeds are code, an instruction often ends on the next line, so its hint goes before it. */
export async function hints(analysis: Analysis, { start, end }: Range): Promise<InlayHint[]> {
  const isBefore = analysis.language.style === "blanks";
  const ranges = analysis.rangesIn(analysis.source.uri);
  return (await spansOn(analysis, start.line, end.line))
    .filter(({ hint }) => hint)
    .map((span) => ({ position: ranges.at(isBefore ? span : span.end), label: span.hint, paddingLeft: !isBefore }))
    .filter(({ position }) => compare(start, position) <= 0 && compare(position, end) <= 0);
}

export async function hover(analysis: Analysis, at: Position): Promise<Hover | undefined> {
  const ranges = analysis.rangesIn(analysis.source.uri);
  const found = (await spansOn(analysis, at.line, at.line))
    .map((span) => ({ span, range: ranges.between(span, span.end) }))
    .findLast(({ range }) => compare(range.start, at) <= 0 && compare(at, range.end) < 0);
  if (!found?.span.meaning) return undefined;
  const { span, range } = found;
  const { instructions, legend } = analysis.language;
  const instruction = instructions[span.instruction ?? -1];
  const reference =
    instruction &&
    `${instruction.usage}${instruction.spelling && `, spelt ${instruction.spelling}`}\n${instruction.effect}\n\n${legend}`;
  const value = [[span.meaning, span.detail].filter(Boolean).join("\n"), reference].filter(Boolean).join("\n\n");
  // A meaning may quote the program, so it is never Markdown.
  return { contents: { kind: "plaintext", value }, range };
}
