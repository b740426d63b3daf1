// What the spans say: hints and hovers.
import type { Span } from "esovm";
import type { Hover, InlayHint, Position, Range } from "vscode-languageserver";
import { noteOf } from "../../shared/src/meanings";
import type { Analysis } from "./analysis";
import type { Ranges } from "./ranges";

export const compare = (one: Position, other: Position): number =>
  one.line - other.line || one.character - other.character;

/** The source's own spans that may be on these lines of the editor's, which count from 0. */
export async function spansOn(
  analysis: Analysis,
  first: number,
  last: number,
): Promise<{ spans: Span[]; ranges: Ranges }> {
  const { spans, files } = await analysis.explain();
  const ranges = analysis.rangesIn(analysis.source.uri);
  const lastOwn = (files[0]?.firstLine ?? Infinity) - 1;
  const [top, bottom] = ranges.linesAgree ? [first + 1, Math.min(last + 1, lastOwn)] : [1, lastOwn];
  const from = spans.findIndex((span) => span.end.line >= top);
  return { spans: from < 0 ? [] : spans.slice(from, spans.findLastIndex((span) => span.line <= bottom) + 1), ranges };
}

/** An instruction of Whitespace often ends on the next line, so its hint goes before it. */
export async function hints(analysis: Analysis, { start, end }: Range): Promise<InlayHint[]> {
  const { name } = analysis.language;
  const isBefore = name === "whitespace";
  const { spans, ranges } = await spansOn(analysis, start.line, end.line);
  const found: InlayHint[] = [];
  for (const span of spans) {
    const label = noteOf(span, name);
    const position = label && ranges.between(span, span.end)[isBefore ? "start" : "end"];
    if (position && compare(position, start) >= 0 && compare(position, end) <= 0)
      found.push({ position, label, paddingLeft: !isBefore });
  }
  return found;
}

export async function hover(analysis: Analysis, at: Position): Promise<Hover | undefined> {
  const { spans, ranges } = await spansOn(analysis, at.line, at.line);
  const { span, range } =
    spans
      .map((span) => ({ span, range: ranges.between(span, span.end) }))
      .findLast(({ range }) => compare(range.start, at) <= 0 && compare(at, range.end) < 0) ?? {};
  if (!span) return undefined;
  const { instructions, legend } = analysis.language;
  const instruction = instructions[span.instruction ?? -1];
  const reference =
    instruction &&
    `${instruction.usage}${instruction.spelling && `, spelt ${instruction.spelling}`}\n${instruction.effect}\n\n${legend}`;
  const value = [[span.meaning, span.detail].filter(Boolean).join("\n"), reference].filter(Boolean).join("\n\n");
  // A meaning may quote the program, so it is never Markdown.
  return { contents: { kind: "plaintext", value }, range };
}
