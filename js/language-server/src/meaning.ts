// What the spans say: hints and hovers.
import type { Span } from "esovm";
import type { Hover, InlayHint, Position, Range } from "vscode-languageserver";
import { hasNotes, noteOf } from "../../shared/src/meanings";
import type { Analysis } from "./analysis";

export const compare = (one: Position, other: Position): number =>
  one.line - other.line || one.character - other.character;

/** Visits the source's own spans that may be on these lines of the editor's, which count from 0. A span is reused. */
export async function visitSpans(
  analysis: Analysis,
  first: number,
  last: number,
  see: (span: Span, range: Range) => void,
): Promise<void> {
  const { spans, files } = await analysis.explain();
  const ranges = analysis.rangesIn(analysis.source.uri);
  const lastOwn = (files[0]?.firstLine ?? Infinity) - 1;
  const [top, bottom] = ranges.linesAgree ? [first + 1, Math.min(last + 1, lastOwn)] : [1, lastOwn];
  spans.visit(top, bottom, (span) => see(span, ranges.between(span, span.end)));
}

/** An instruction of Whitespace often ends on the next line, so its hint goes before it. */
export async function hints(analysis: Analysis, { start, end }: Range): Promise<InlayHint[]> {
  const { name } = analysis.language;
  if (!hasNotes(name)) return [];
  const isBefore = name === "whitespace";
  const found: InlayHint[] = [];
  await visitSpans(analysis, start.line, end.line, (span, range) => {
    const [label, position] = [noteOf(span, name), isBefore ? range.start : range.end];
    if (label && compare(position, start) >= 0 && compare(position, end) <= 0)
      found.push({ position, label, paddingLeft: !isBefore });
  });
  return found;
}

export async function hover(analysis: Analysis, at: Position): Promise<Hover | undefined> {
  const found: [Span, Range][] = [];
  await visitSpans(analysis, at.line, at.line, (span, range) => {
    if (compare(range.start, at) <= 0 && compare(at, range.end) < 0) found.push([{ ...span }, range]);
  });
  const [span, range] = found.at(-1) ?? [];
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
