// Labels, macros and variables: where they are defined and used, the outline, and completion.
import type { Mention } from "esovm";
import {
  type CompletionItem,
  CompletionItemKind,
  type Location,
  type Position,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import type { Analysis } from "./analysis";
import { canonical } from "./includes";
import { compare } from "./meaning";

interface Placed extends Location {
  mention: Mention;
}

const symbolKinds = { label: SymbolKind.Function, macro: SymbolKind.Operator, variable: SymbolKind.Variable };
const itemKinds = {
  label: CompletionItemKind.Function,
  macro: CompletionItemKind.Operator,
  variable: CompletionItemKind.Variable,
};

function distinct<Item>(items: Item[], keyOf: (item: Item) => string): Item[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

/** In order, since a position is quickest to find after the one before it. */
async function mentionsIn(analysis: Analysis): Promise<Placed[]> {
  const explained = await analysis.explain();
  return explained.symbols
    .toSorted((one, other) => one.line - other.line || one.column - other.column)
    .map((mention) => {
      const { uri, range } = analysis.locate(explained, mention, mention.end);
      return { mention, uri, range };
    });
}

/** Of whatever is there, in each program that the file is a part of. */
export async function mentionsAt(
  analyses: Analysis[],
  uri: string,
  at: Position,
  keeps: (mention: Mention) => boolean,
): Promise<Location[]> {
  const found = (await Promise.all(analyses.map(mentionsIn))).flatMap((mentions) => {
    const here = mentions.findLast(
      (one) =>
        compare(one.range.start, at) <= 0 && compare(at, one.range.end) <= 0 && canonical(one.uri) === canonical(uri),
    )?.mention;
    return mentions.filter(
      ({ mention }) => mention.kind === here?.kind && mention.identity === here.identity && keeps(mention),
    );
  });
  return distinct(found, ({ uri, range: { start } }) => `${canonical(uri)} ${start.line} ${start.character}`).map(
    ({ uri, range }) => ({ uri, range }),
  );
}

export async function outline(analysis: Analysis): Promise<SymbolInformation[]> {
  const own = (await mentionsIn(analysis)).filter(({ mention, uri }) => mention.defines && uri === analysis.source.uri);
  return distinct(own, ({ mention: { kind, identity } }) => `${kind} ${identity}`).map(
    ({ mention: { name, kind }, uri, range }) => ({
      name,
      kind: symbolKinds[kind],
      location: { uri, range },
    }),
  );
}

/** Only where instructions are written as words. Editors disagree on what a word is, so each item says what it replaces. */
export async function completions(analysis: Analysis, at: Position): Promise<CompletionItem[]> {
  const { style, instructions, syntax } = analysis.language;
  const { spans, symbols } = await analysis.explain();
  const isPseudoCode = style === "either" && !spans.some(({ hint }) => hint);
  if (style !== "mnemonics" && style !== "statements" && !isPseudoCode) return [];
  const line = analysis.source.text.split(/\r\n?|\n/, at.line + 1)[at.line] ?? "";
  const before = line.slice(Math.max(at.character - 255, 0), at.character);
  const typed = /[\p{L}\p{N}_.$&?-]*$/u.exec(before)?.[0] ?? "";
  const edit = (newText: string) => ({
    range: { start: { ...at, character: at.character - typed.length }, end: at },
    newText,
  });
  return [
    ...[...instructions, ...syntax.filter(({ name }) => name)].map(({ name, usage, effect }) => ({
      label: name,
      kind: CompletionItemKind.Keyword,
      detail: usage,
      documentation: effect,
      textEdit: edit(usage.startsWith(`${name}:`) ? `${name}:` : name),
    })),
    ...distinct(
      symbols.filter(({ defines }) => defines),
      ({ name }) => name,
    ).map(({ name, kind }) => ({ label: name, kind: itemKinds[kind], detail: kind, textEdit: edit(name) })),
  ];
}
