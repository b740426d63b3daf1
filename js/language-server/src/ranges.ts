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
  /** By line, if the lines agree: its length if each of its columns is one UTF-16 unit, and otherwise -1. */
  readonly plainLengths: Int32Array;

  constructor(text: string) {
    this.linesAgree = !/\r(?!\n)/.test(text);
    this.text = textOf(text);
    this.locator = new Locator(this.text);
    this.document = TextDocument.create("", "", 0, text);
    this.plainLengths = new Int32Array(this.linesAgree ? this.text.lines : 0).map((_, index) => {
      const line = this.text.line(index + 1);
      return (!index && line.from) || /[\uD800-\uDBFF]/.test(line.text) ? -1 : line.text.length;
    });
  }

  /** As the editor counts. The document would read the whole text to find out. */
  get lineCount(): number {
    return this.linesAgree ? this.text.lines : this.document.lineCount;
  }

  /** `firstLine` is the library's number for the file's first line. */
  between(start: library.Position, end: library.Position, firstLine = 1): Range {
    return {
      start: this.at(start.line - firstLine + 1, start.column),
      end: this.at(end.line - firstLine + 1, end.column),
    };
  }

  at(line: number, column: number): Position {
    const length = this.plainLengths[line - 1] ?? -1;
    if (length >= 0) return { line: line - 1, character: Math.min(Math.max(column - 1, 0), length) };
    return this.document.positionAt(this.locator.offsetOf({ line, column }));
  }

  /** Of one of the editor's lines, without its end. */
  lengthOf(line: number): number {
    const length = this.plainLengths[line] ?? -1;
    return length >= 0
      ? length
      : this.document.positionAt(this.document.offsetAt({ line, character: Infinity })).character;
  }
}
