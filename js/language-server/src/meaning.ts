// What the spans say: hints and hovers.
import type { Sense, SpanTable } from "esovm";
import type { Hover, InlayHint, Position, Range } from "vscode-languageserver";
import { hasNotes, noteOf } from "../../shared/src/meanings";
import type { Analysis } from "./analysis";
import type { Ranges } from "./ranges";

const [tooManyHints, sharedHints] = [8000, 2000];

export const compare = (one: Position, other: Position): number =>
  one.line - other.line || one.character - other.character;

/** The source's own spans that may be on some lines of the editor's, which count from 0. */
export interface Stretch {
  spans: SpanTable;
  ranges: Ranges;
  indexes: [number, number];
}

export async function stretchOf(analysis: Analysis, first: number, last: number): Promise<Stretch> {
  const { spans, files } = await analysis.explain();
  const ranges = analysis.rangesIn(analysis.source.uri);
  const lastOwn = (files[0]?.firstLine ?? Infinity) - 1;
  const indexes = ranges.linesAgree ? spans.within(first + 1, Math.min(last + 1, lastOwn)) : spans.within(1, lastOwn);
  return { spans, ranges, indexes };
}

/**
 * An instruction of Whitespace often ends on the next line, so its hint goes before it.
 * Where there are very many, neighbours on a line share one: Neovim asks for them all at every key, and pays for each.
 */
export async function hints(analysis: Analysis, { start, end }: Range): Promise<InlayHint[]> {
  const { name } = analysis.language;
  if (!hasNotes(name)) return [];
  const isBefore = name === "whitespace";
  const { spans, ranges, indexes } = await stretchOf(analysis, start.line, end.line);
  const count = indexes[1] - indexes[0];
  const mostShared = count < tooManyHints ? 1 : Math.ceil(count / sharedHints);
  const groups: { position: Position; labels: string[] }[] = [];
  spans.visit(
    indexes,
    (sense) => noteOf(sense, name),
    (label, line, column, endLine, endColumn) => {
      const position = isBefore ? ranges.at(line, column) : ranges.at(endLine, endColumn);
      if (!label || compare(position, start) < 0 || compare(position, end) > 0) return;
      const group = groups[groups.length - 1];
      if (group && group.labels.length < mostShared && group.position.line === position.line) {
        group.labels.push(label);
        if (!isBefore) group.position = position;
      } else {
        groups.push({ position, labels: [label] });
      }
    },
  );
  return groups.map(({ position, labels }) => ({ position, label: labels.join("; "), paddingLeft: !isBefore }));
}

export async function hover(analysis: Analysis, at: Position): Promise<Hover | undefined> {
  const { spans, ranges, indexes } = await stretchOf(analysis, at.line, at.line);
  const found: [Sense, Range][] = [];
  spans.visit(
    indexes,
    (sense) => sense,
    (sense, line, column, endLine, endColumn) => {
      const range = { start: ranges.at(line, column), end: ranges.at(endLine, endColumn) };
      if (compare(range.start, at) <= 0 && compare(at, range.end) < 0) found.push([sense, range]);
    },
  );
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
