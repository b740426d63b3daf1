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

function doubled(data: Uint32Array): Uint32Array<ArrayBuffer> {
  const larger = new Uint32Array(2 * data.length);
  larger.set(data);
  return larger;
}

/** JSON has no typed arrays. Array.from is slower, and an array made at its full size is slow to write as JSON. */
export function plain(data: Uint32Array): number[] {
  const numbers: number[] = [];
  for (let index = 0; index < data.length; index++) numbers.push(data[index] ?? 0);
  return numbers;
}

/** Few editors take a token of several lines. Neighbours of one colour are one token, so that less is sent. */
export async function colours(analysis: Analysis, first = 0, last = Infinity): Promise<Uint32Array> {
  const ranges = analysis.rangesIn(analysis.source.uri);
  const typeOf = tokenTyper(analysis.language.name);
  let data = new Uint32Array(1000 * numbersInToken);
  let length = 0;
  const previous = { line: 0, from: 0, to: -1, type: -1 };
  await visitSpans(analysis, first, last, (span, { start, end }) => {
    const type = typeOf(span);
    for (let line = start.line; line <= end.line; line++) {
      const from = line === start.line ? start.character : 0;
      const to = line === end.line ? end.character : ranges.lengthOf(line);
      if (to <= from) continue;
      if (line === previous.line && from === previous.to && type === previous.type) {
        data[length - 3] = to - previous.from;
      } else {
        if (length === data.length) data = doubled(data);
        data[length] = line - previous.line;
        data[length + 1] = line === previous.line ? from - previous.from : from;
        data[length + 2] = to - from;
        data[length + 3] = type;
        length += numbersInToken;
        previous.line = line;
        previous.from = from;
        previous.type = type;
      }
      previous.to = to;
    }
  });
  return data.subarray(0, length);
}

/**
 * The tokens that were last sent, which are those of the file being typed in. After a key, only their change need be.
 * SemanticTokensBuilder can make edits too, but it would also remember an answer that was withheld.
 */
export class SentColours {
  private count = 0;
  private data: Uint32Array = new Uint32Array();

  private remember(data: Uint32Array): string {
    this.data = data;
    return String(++this.count);
  }

  whole(data: Uint32Array): SemanticTokens {
    return { resultId: this.remember(data), data: plain(data) };
  }

  since(previousId: string, data: Uint32Array): SemanticTokens | SemanticTokensDelta {
    if (previousId !== String(this.count)) return this.whole(data);
    const before = this.data;
    const most = Math.min(before.length, data.length);
    let [start, kept] = [0, 0];
    while (start < most && before[start] === data[start]) start++;
    start -= start % numbersInToken;
    while (start + kept < most && before[before.length - 1 - kept] === data[data.length - 1 - kept]) kept++;
    kept -= kept % numbersInToken;
    const edit = {
      start,
      deleteCount: before.length - kept - start,
      data: plain(data.subarray(start, data.length - kept)),
    };
    return { resultId: this.remember(data), edits: [edit] };
  }
}
