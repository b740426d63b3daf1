// The spans as semantic tokens.
import type { Span } from "esovm";
import { type SemanticTokens, SemanticTokensBuilder, type SemanticTokensDelta } from "vscode-languageserver";
import { type Kind, kindOf } from "../../shared/src/meanings";
import type { Analysis } from "./analysis";
import { spansOn } from "./meaning";

const numbersInToken = 5;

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
export async function colours(analysis: Analysis, first = 0, last = Infinity): Promise<number[]> {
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
  return builder.build().data;
}

/**
 * The tokens that were last sent, which are those of the file being typed in. After a key, only their change need be.
 * SemanticTokensBuilder can make edits too, but it would also remember an answer that was withheld.
 */
export class SentColours {
  private count = 0;
  private data: number[] = [];

  whole(data: number[]): SemanticTokens {
    this.data = data;
    return { resultId: String(++this.count), data };
  }

  since(previousId: string, data: number[]): SemanticTokens | SemanticTokensDelta {
    if (previousId !== String(this.count)) return this.whole(data);
    const before = this.data;
    const most = Math.min(before.length, data.length);
    let [start, kept] = [0, 0];
    while (start < most && before[start] === data[start]) start++;
    start -= start % numbersInToken;
    while (start + kept < most && before[before.length - 1 - kept] === data[data.length - 1 - kept]) kept++;
    kept -= kept % numbersInToken;
    const edit = { start, deleteCount: before.length - kept - start, data: data.slice(start, data.length - kept) };
    return { resultId: this.whole(data).resultId, edits: [edit] };
  }
}
