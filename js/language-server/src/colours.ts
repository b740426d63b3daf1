// The spans as semantic tokens.
import type { Sense } from "esovm";
import type { SemanticTokens, SemanticTokensDelta, SemanticTokensEdit } from "vscode-languageserver";
import { type Kind, kindOf } from "../../shared/src/meanings";
import type { Analysis } from "./analysis";
import { stretchOf } from "./meaning";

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

/** Its place in the legend. */
function typeOf(sense: Sense, language: string): number {
  const isQuoted = language === "fish" && (sense.role === "operand" || sense.meaning === "quote");
  return legend.tokenTypes.indexOf(types[isQuoted ? "quoted" : kindOf(sense)]);
}

/** The protocol's types ask for a plain array. Both json.ts and a message to VS Code carry a typed one far more quickly. */
export const asData = (numbers: Int32Array): number[] => numbers as unknown as number[];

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
export async function colours(analysis: Analysis, first = 0, last = Infinity): Promise<Int32Array> {
  const { spans, ranges, indexes } = await stretchOf(analysis, first, last);
  const { plainLengths } = ranges;
  const tokens = new Tokens(indexes[1] - indexes[0] + ranges.lineCount);
  spans.visit(
    indexes,
    (sense) => typeOf(sense, analysis.language.name),
    (type, line, column, endLine, endColumn) => {
      // Nearly every span needs no converting.
      if (endLine === line && endColumn - 1 <= (plainLengths[line - 1] ?? -1))
        return tokens.add(line - 1, column - 1, endColumn - 1, type);
      const [start, end] = [ranges.at(line, column), ranges.at(endLine, endColumn)];
      for (let at = start.line, from = start.character; at <= end.line; at++, from = 0)
        tokens.add(at, from, at < end.line ? ranges.lengthOf(at) : end.character, type);
    },
  );
  return tokens.all();
}

/** Whether the tokens that begin at these indexes are the same. None has modifiers, which are the last number. */
const isSame = (one: Int32Array, at: number, other: Int32Array, otherAt: number): boolean =>
  one[at] === other[otherAt] &&
  one[at + 1] === other[otherAt + 1] &&
  one[at + 2] === other[otherAt + 2] &&
  one[at + 3] === other[otherAt + 3];

function editBetween(before: Int32Array, after: Int32Array): SemanticTokensEdit {
  let start = 0;
  let oldEnd = before.length | 0;
  let newEnd = after.length | 0;
  while (start < oldEnd && start < newEnd && isSame(before, start, after, start)) start += numbersInToken;
  while (start < oldEnd && start < newEnd && isSame(before, oldEnd - numbersInToken, after, newEnd - numbersInToken)) {
    oldEnd -= numbersInToken;
    newEnd -= numbersInToken;
  }
  return { start, deleteCount: oldEnd - start, data: asData(after.subarray(start, newEnd)) };
}

interface Sent {
  resultId: string;
  data: Int32Array;
}

/**
 * The tokens that were last sent for each open file. After a key, only their change need be.
 * Those that the editor last said it had are kept too, since it drops an answer that comes after the next key.
 * SemanticTokensBuilder can make edits too, but it would also remember an answer that was withheld.
 */
export class SentColours {
  private count = 0;
  private readonly kept = new Map<string, Sent[]>();

  private remember(uri: string, data: Int32Array, ...older: Sent[]): string {
    const resultId = String(++this.count);
    this.kept.set(uri, [...older, { resultId, data }]);
    return resultId;
  }

  forget(uri: string): void {
    this.kept.delete(uri);
  }

  whole(uri: string, data: Int32Array): SemanticTokens {
    return { resultId: this.remember(uri, data), data: asData(data) };
  }

  since(uri: string, previousId: string, data: Int32Array): SemanticTokens | SemanticTokensDelta {
    const before = this.kept.get(uri)?.find(({ resultId }) => resultId === previousId);
    if (!before) return this.whole(uri, data);
    return { resultId: this.remember(uri, data, before), edits: [editBetween(before.data, data)] };
  }
}
