// From the library's positions in one file to the editor's.
import type * as library from "esovm";
import type { Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Locator, type Text, textOf } from "../../shared/src/places";

export class Ranges {
  /** The editor also ends a line at a lone CR. */
  readonly linesAgree: boolean;
  private readonly text: Text;
  private readonly locator: Locator;
  private readonly document: TextDocument;
  /** The lines agree, and every column is one UTF-16 unit. */
  private readonly isPlain: boolean;

  constructor(text: string) {
    this.linesAgree = !/\r(?!\n)/.test(text);
    this.text = textOf(text);
    this.locator = new Locator(this.text);
    this.document = TextDocument.create("", "", 0, text);
    this.isPlain = this.linesAgree && !/^\uFEFF|[\uD800-\uDBFF]/.test(text);
  }

  /** `firstLine` is the library's number for the file's first line. */
  between(start: library.Position, end: library.Position, firstLine = 1): Range {
    return {
      start: this.at(start.line - firstLine, start.column),
      end: this.at(end.line - firstLine, end.column),
    };
  }

  /** Of one of the editor's lines, without its end. */
  lengthOf(line: number): number {
    if (this.isPlain) return this.text.line(line + 1).text.length;
    return this.document.positionAt(this.document.offsetAt({ line, character: Infinity })).character;
  }

  private at(line: number, column: number): Position {
    if (this.isPlain && line >= 0 && line < this.text.lines)
      return { line, character: Math.min(Math.max(column - 1, 0), this.lengthOf(line)) };
    return this.document.positionAt(this.locator.offsetOf({ line: line + 1, column }));
  }
}
