// Between the library's positions, which run on through included files, and the debug protocol's.
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Position } from "esovm";
import type { Part } from "../../language-server/src/analysis";
import { Locator, type Text, positionAt, textOf } from "../../shared/src/places";

export interface Place {
  source: DebugProtocol.Source;
  line: number;
  column: number;
}

export const spell = ({ source, line, column }: Partial<Place>): string => [source?.name, line, column].join(":");

export class Sources {
  private readonly parts: (Part & { doc: Text })[];

  constructor(parts: Part[]) {
    this.parts = parts.map((part) => ({ ...part, doc: textOf(part.text) }));
  }

  /** Line 0 if it is no part of the program. */
  positionOf(path: string, { line, column }: DebugProtocol.SourceBreakpoint): Position {
    const part = this.parts.find(({ uri }) => uri === path);
    if (!part || line > part.doc.lines) return { line: 0, column: 0 };
    const { from, text } = part.doc.line(line);
    return {
      line: line + part.firstLine - 1,
      column: column ? positionAt(part.doc, from + Math.min(column - 1, text.length)).column : 0,
    };
  }

  placeOf(position: Position): Place | undefined {
    const part = this.parts.findLast(({ firstLine }) => firstLine <= position.line);
    if (!part) return undefined;
    const line = position.line - part.firstLine + 1;
    const column = new Locator(part.doc).offsetOf({ line, column: position.column }) - part.doc.line(line).from + 1;
    return { source: { name: part.uri.replace(/.*[/\\:]/, ""), path: part.uri }, line, column };
  }
}
