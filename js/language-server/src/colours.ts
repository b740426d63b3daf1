// The spans as semantic tokens.
import type { Span } from "esovm";
import type { SemanticTokens, SemanticTokensDelta } from "vscode-languageserver";
import { type Kind, kindOf } from "../../shared/src/meanings";
import type { Analysis } from "./analysis";
import { visitSpans } from "./meaning";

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

/** Few editors take a token of several lines. Neighbours of one colour are one token, so that less is sent. */
export async function colours(analysis: Analysis, first = 0, last = Infinity): Promise<number[]> {
  const ranges = analysis.rangesIn(analysis.source.uri);
  const typeOf = tokenTyper(analysis.language.name);
  const data: number[] = [];
  const previous = { line: 0, from: 0, to: -1, type: -1 };
  await visitSpans(analysis, first, last, (span, { start, end }) => {
    const type = typeOf(span);
    for (let line = start.line; line <= end.line; line++) {
      const from = line === start.line ? start.character : 0;
      const to = line === end.line ? end.character : ranges.lengthOf(line);
      if (to <= from) continue;
      if (line === previous.line && from === previous.to && type === previous.type) {
        data[data.length - 3] = to - previous.from;
      } else {
        data.push(line - previous.line, line === previous.line ? from - previous.from : from, to - from, type, 0);
        previous.line = line;
        previous.from = from;
        previous.type = type;
      }
      previous.to = to;
    }
  });
  return data;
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
