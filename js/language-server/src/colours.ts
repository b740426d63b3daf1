// The spans as semantic tokens.
import type { Sense } from "esovm";
import type { SemanticTokens, SemanticTokensDelta } from "vscode-languageserver";
import { type Kind, kindOf } from "../../shared/src/meanings";
import type { Analysis } from "./analysis";
import { type Stretch, endOf, startOf, stretchOf } from "./meaning";

const numbersInToken = 5;
const longestPiece = 4096;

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

/** Its place in the legend. */
function typeOf(sense: Sense, language: string): number {
  const isQuoted = language === "fish" && (sense.role === "operand" || sense.meaning === "quote");
  return legend.tokenTypes.indexOf(types[isQuoted ? "quoted" : kindOf(sense)]);
}

/** JSON has no typed arrays. One long array is slow to grow, and slow to write as JSON if it was made at its full size. */
export function plain(data: Int32Array): number[] {
  const pieces: number[][] = [];
  for (let from = 0; from < data.length; from += longestPiece) {
    const piece: number[] = [];
    for (let index = from; index < Math.min(from + longestPiece, data.length); index++) piece.push(data[index] ?? 0);
    pieces.push(piece);
  }
  return ([] as number[]).concat(...pieces);
}

/** Neighbours of one colour are one token, so that less is sent. */
class Tokens {
  private readonly data: Int32Array;
  private length = 0;
  private line = 0;
  private start = 0;
  private end = -1;
  private type = -1;

  constructor(most: number) {
    this.data = new Int32Array(most * numbersInToken);
  }

  add(line: number, start: number, end: number, type: number): void {
    if (end <= start) return;
    const { data, length } = this;
    if (type === this.type && start === this.end && line === this.line) {
      data[length - 3] = end - this.start;
    } else {
      data[length] = line - this.line;
      data[length + 1] = line === this.line ? start - this.start : start;
      data[length + 2] = end - start;
      data[length + 3] = type;
      this.length += numbersInToken;
      this.line = line;
      this.start = start;
      this.type = type;
    }
    this.end = end;
  }

  all(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}

/** Few editors take a token of several lines, so such a span has one on each. */
function tokensOf(stretch: Stretch, language: string): Int32Array {
  const { spans, ranges, from, to } = stretch;
  const [{ lines, columns, endLines, endColumns }, { plainLengths }] = [spans, ranges];
  const typeAt = spans.reader((sense) => typeOf(sense, language));
  const tokens = new Tokens(to - from + ranges.lineCount);
  for (let index = from; index < to; index++) {
    const type = typeAt(index);
    const line = lines[index] ?? 0;
    const end = (endColumns[index] ?? 0) - 1;
    // Nearly every span needs no converting.
    if (endLines[index] === line && end <= (plainLengths[line - 1] ?? -1)) {
      tokens.add(line - 1, (columns[index] ?? 0) - 1, end, type);
      continue;
    }
    const [first, last] = [startOf(stretch, index), endOf(stretch, index)];
    for (let at = first.line, start = first.character; at <= last.line; at++, start = 0)
      tokens.add(at, start, at < last.line ? ranges.lengthOf(at) : last.character, type);
  }
  return tokens.all();
}

export const colours = async (analysis: Analysis, first = 0, last = Infinity): Promise<Int32Array> =>
  tokensOf(await stretchOf(analysis, first, last), analysis.language.name);

/**
 * The tokens that were last sent, which are those of the file being typed in. After a key, only their change need be.
 * SemanticTokensBuilder can make edits too, but it would also remember an answer that was withheld.
 */
export class SentColours {
  private count = 0;
  private data: Int32Array = new Int32Array();

  private remember(data: Int32Array): string {
    this.data = data;
    return String(++this.count);
  }

  whole(data: Int32Array): SemanticTokens {
    return { resultId: this.remember(data), data: plain(data) };
  }

  since(previousId: string, data: Int32Array): SemanticTokens | SemanticTokensDelta {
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
