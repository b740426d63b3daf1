// What the spans say: hints, hovers and colours.
import type { Compiled, Span } from "esovm";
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
function spansOn(analysis: Analysis, explained: Compiled, first: number, last: number): (Span & { range: Range })[] {
  const end = explained.files[0]?.firstLine ?? Infinity;
  // The editor also ends a line at a lone CR.
  const linesAgree = !/\r(?!\n)/.test(analysis.source.text);
  return explained.spans
    .filter((span) => span.line < end && (!linesAgree || (span.end.line > first && span.line <= last + 1)))
    .map((span) => ({ ...span, range: analysis.locate(explained, span, span.end).range }));
}

/** An instruction of Whitespace often ends on the next line, so its hint goes before it. */
export async function hints(analysis: Analysis, { start, end }: Range): Promise<InlayHint[]> {
  const { name } = analysis.language;
  const isBefore = name === "whitespace";
  return spansOn(analysis, await analysis.explain(), start.line, end.line)
    .map((span) => ({
      position: isBefore ? span.range.start : span.range.end,
      label: noteOf(span, name),
      paddingLeft: !isBefore,
    }))
    .filter(({ label, position }) => label && compare(position, start) >= 0 && compare(position, end) <= 0);
}

export async function hover(analysis: Analysis, at: Position): Promise<Hover | undefined> {
  const span = spansOn(analysis, await analysis.explain(), at.line, at.line).findLast(
    ({ range }) => compare(range.start, at) <= 0 && compare(at, range.end) < 0,
  );
  if (!span) return undefined;
  const { instructions, legend } = analysis.language;
  const instruction = instructions[span.instruction ?? -1];
  const reference =
    instruction &&
    `${instruction.usage}${instruction.spelling && `, spelt ${instruction.spelling}`}\n${instruction.effect}\n\n${legend}`;
  const value = [[span.meaning, span.detail].filter(Boolean).join("\n"), reference].filter(Boolean).join("\n\n");
  // A meaning may quote the program, so it is never Markdown.
  return { contents: { kind: "plaintext", value }, range: span.range };
}

/** Few editors take a token of several lines. */
export async function colours(analysis: Analysis, first = 0, last = Infinity): Promise<SemanticTokens> {
  const builder = new SemanticTokensBuilder();
  const lines = analysis.source.text.split(/\r\n?|\n/);
  for (const span of spansOn(analysis, await analysis.explain(), first, last)) {
    const { start, end } = span.range;
    const isQuoted = analysis.language.name === "fish" && (span.role === "operand" || span.meaning === "quote");
    const type = legend.tokenTypes.indexOf(types[isQuoted ? "quoted" : kindOf(span)]);
    for (let line = start.line; line <= end.line; line++) {
      const [from, to] = [
        line === start.line ? start.character : 0,
        line === end.line ? end.character : (lines[line]?.length ?? 0),
      ];
      if (to > from) builder.push(line, from, to - from, type, 0);
    }
  }
  return builder.build();
}
