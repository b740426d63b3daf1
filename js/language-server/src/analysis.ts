// One version of one document, as the library sees it. Each part is worked out when it is first asked for.
import type { Bytes, Compiled, Language, Library, Position } from "esovm";
import type { Location } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Locator, textOf } from "../../shared/src/places";
import { type FileReader, type Source, compileIncluding } from "./includes";

const limits = { maxItems: 200_000, maxLength: 500 };

export interface Part {
  uri: string;
  firstLine: number;
  text: string;
}

export class Analysis {
  /** Of every file that an include looked for. */
  readonly contents = new Map<string, Bytes | undefined>();
  private readonly files = new Map<string, { document: TextDocument; locator: Locator }>();
  private explanation: Promise<Compiled> | undefined;

  constructor(
    private readonly library: Library,
    readonly language: Language,
    readonly source: Source,
    private readonly read: FileReader,
  ) {}

  compile(...options: string[]): Promise<Compiled> {
    return compileIncluding(this.library, this.source, { ...limits, options }, this.read, this.contents);
  }

  explain(): Promise<Compiled> {
    return (this.explanation ??= this.compile("--emit=explain", "--no-listing"));
  }

  textOf(uri: string): string {
    const contents = uri === this.source.uri ? this.source.text : (this.contents.get(uri) ?? "");
    return typeof contents === "string" ? contents : new TextDecoder().decode(contents);
  }

  /** Where a range of the library's is, in the source or in a file that it includes. */
  locate({ files }: Compiled, start: Position, end: Position): Location {
    const { name: uri, firstLine } = files.findLast((file) => file.firstLine <= start.line) ?? {
      name: this.source.uri,
      firstLine: 1,
    };
    let file = this.files.get(uri);
    if (!file) {
      const text = this.textOf(uri);
      this.files.set(
        uri,
        (file = { document: TextDocument.create(uri, "", 0, text), locator: new Locator(textOf(text)) }),
      );
    }
    const { document, locator } = file;
    const convert = ({ line, column }: Position) =>
      document.positionAt(locator.offsetOf({ line: line - firstLine + 1, column }));
    return { uri, range: { start: convert(start), end: convert(end) } };
  }
}
