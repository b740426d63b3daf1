// What the spans say: hints, hovers and colours.
import type { Span } from "esovm";
import {
  type Hover,
  type InlayHint,
  type Position,
  type Range,
  type SemanticTokens,
  SemanticTokensBuilder,
} from "vscode-languageserver";
import { type Kind, kindOf, noteOf } from "../../shared/src/meanings";
import type { Analysis } from "./analysis";
import type { Ranges } from "./ranges";

const types: Record<Kind | "quoted", string> = {
  value: "number",
  flow: "keyword",
  io: "function",
  memory: "variable",
  maths: "type",
  stack: "macro",
  comment: "comment",
  quoted: "string",
};

export const legend = { tokenTypes: Object.values(types), tokenModifiers: [] };

export const compare = (one: Position, other: Position): number =>
  one.line - other.line || one.character - other.character;

/** The source's own spans that may be on these lines of the editor's, which count from 0. */
async function spansOn(analysis: Analysis, first: number, last: number): Promise<{ spans: Span[]; ranges: Ranges }> {
  const { spans, files } = await analysis.explain();
  const ranges = analysis.rangesIn(analysis.source.uri);
  const end = files[0]?.firstLine ?? Infinity;
  const mayBeOn = (span: Span): boolean => !ranges.linesAgree || (span.end.line > first && span.line <= last + 1);
  return { spans: spans.filter((span) => span.line < end && mayBeOn(span)), ranges };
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

/** Gives a span's place in the legend. Instructions with one meaning are many, so theirs is worked out once. */
function tokenTyper(language: string): (span: Span) => number {
  const known = new Map<string, number>();
  function workOut(span: Span): number {
    const isQuoted = language === "fish" && (span.role === "operand" || span.meaning === "quote");
    return legend.tokenTypes.indexOf(types[isQuoted ? "quoted" : kindOf(span)]);
  }
  return (span) => {
    if (span.role !== "instruction") return workOut(span);
    let type = known.get(span.meaning);
    if (type === undefined) known.set(span.meaning, (type = workOut(span)));
    return type;
  };
}

/** Few editors take a token of several lines. */
export async function colours(analysis: Analysis, first = 0, last = Infinity): Promise<SemanticTokens> {
  const builder = new SemanticTokensBuilder();
  const lines = analysis.source.text.split(/\r\n?|\n/);
  const { spans, ranges } = await spansOn(analysis, first, last);
  const typeOf = tokenTyper(analysis.language.name);
  for (const span of spans) {
    const { start, end } = ranges.between(span, span.end);
    const type = typeOf(span);
    for (let line = start.line; line <= end.line; line++) {
      const from = line === start.line ? start.character : 0;
      const to = line === end.line ? end.character : (lines[line]?.length ?? 0);
      if (to > from) builder.push(line, from, to - from, type, 0);
    }
  }
  return builder.build();
}
