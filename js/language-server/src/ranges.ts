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

  constructor(text: string) {
    this.linesAgree = !/\r(?!\n)/.test(text);
    this.locator = new Locator(textOf(text));
    this.document = TextDocument.create("", "", 0, text);
  }

  /** `firstLine` is the library's number for the file's first line. */
  at({ line, column }: library.Position, firstLine = 1): Position {
    return this.document.positionAt(this.locator.offsetOf({ line: line - firstLine + 1, column }));
  }

  between(start: library.Position, end: library.Position, firstLine = 1): Range {
    return { start: this.at(start, firstLine), end: this.at(end, firstLine) };
  }

  /** Of one of the editor's lines, without its end. */
  lengthOf(line: number): number {
    return this.document.positionAt(this.document.offsetAt({ line, character: Infinity })).character;
  }
}
