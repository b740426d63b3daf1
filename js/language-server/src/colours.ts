// The spans as semantic tokens.
import { type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import type { Analysis } from "./analysis";
import { legend, types } from "./legend";
import { spansOn } from "./meaning";

/** Few editors take a token of several lines, so such a span has one on each. */
export async function colours(analysis: Analysis, first = 0, last = Infinity): Promise<SemanticTokens> {
  const ranges = analysis.rangesIn(analysis.source.uri);
  const tokens = new SemanticTokensBuilder();
  for (const span of await spansOn(analysis, first, last)) {
    const { start, end } = ranges.between(span, span.end);
    for (let line = start.line, from = start.character; line <= end.line; line++, from = 0) {
      const length = (line < end.line ? ranges.lengthOf(line) : end.character) - from;
      if (length > 0) tokens.push(line, from, length, legend.tokenTypes.indexOf(types[span.category]), 0);
    }
  }
  return { data: tokens.build().data };
}
