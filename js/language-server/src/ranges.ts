// From the library's positions in one file to the editor's.
import type * as library from "esovm";
import type { Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Locator, textOf } from "../../shared/src/places";

export class Ranges {
  /** The editor also ends a line at a lone CR. */
  readonly linesAgree: boolean;
  private readonly locator: Locator;
  private readonly document: TextDocument;
  /** The length of each line, if every column is one UTF-16 unit. */
  private readonly plainLengths: number[];

  constructor(text: string) {
    this.linesAgree = !/\r(?!\n)/.test(text);
    this.locator = new Locator(textOf(text));
    this.document = TextDocument.create("", "", 0, text);
    const isPlain = this.linesAgree && !/^\uFEFF|[\uD800-\uDBFF]/.test(text);
    this.plainLengths = isPlain ? text.split(/\r?\n/).map((line) => line.length) : [];
  }

  /** `firstLine` is the library's number for the file's first line. */
  between(start: library.Position, end: library.Position, firstLine = 1): Range {
    return {
      start: this.at(start.line - firstLine, start.column),
      end: this.at(end.line - firstLine, end.column),
    };
  }

  private at(line: number, column: number): Position {
    const length = this.plainLengths[line];
    if (length !== undefined) return { line, character: Math.min(Math.max(column - 1, 0), length) };
    return this.document.positionAt(this.locator.offsetOf({ line: line + 1, column }));
  }
}
