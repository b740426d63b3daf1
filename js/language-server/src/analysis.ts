// One version of one document, as the library sees it. Each part is worked out when it is first asked for.
import type { Compiled, Language, Library, Position } from "esovm";
import type { Location } from "vscode-languageserver";
import type { Includes, Source } from "./includes";
import { Ranges } from "./ranges";

const limits = { maxItems: 200_000, maxLength: 500 };

/** One explanation serves for a text's errors and its hints. A longer text has its errors sooner without. */
const longestExplained = 250_000;

export interface Part {
  uri: string;
  firstLine: number;
  text: string;
}

export class Analysis {
  private readonly ranges = new Map<string, Ranges>();
  private explanation: Promise<Compiled> | undefined;

  constructor(
    private readonly library: Library,
    readonly language: Language,
    readonly source: Source,
    readonly includes: Includes,
  ) {}

  compile(...options: string[]): Promise<Compiled> {
    return this.includes.compile(this.library, { ...limits, options });
  }

  explain(): Promise<Compiled> {
    return (this.explanation ??= this.compile("--emit=explain", "--no-listing"));
  }

  /** For its diagnostics. */
  check(): Promise<Compiled> {
    return this.source.text.length > longestExplained ? this.compile("-O0", "--strip") : this.explain();
  }

  textOf(uri: string): string {
    const contents = uri === this.source.uri ? this.source.text : (this.includes.contentsOf(uri) ?? "");
    if (typeof contents === "string") return contents;
    const { bytes } = this.library.compile(this.language.name, contents, { options: ["--emit=text"] });
    return new TextDecoder().decode(bytes);
  }

  /** Where a range of the library's is, in the source or in a file that it includes. */
  locate({ files }: Compiled, start: Position, end: Position): Location {
    const { name: uri, firstLine } = files.findLast((file) => file.firstLine <= start.line) ?? {
      name: this.source.uri,
      firstLine: 1,
    };
    return { uri, range: this.rangesIn(uri).between(start, end, firstLine) };
  }

  rangesIn(uri: string): Ranges {
    let ranges = this.ranges.get(uri);
    if (!ranges) this.ranges.set(uri, (ranges = new Ranges(this.textOf(uri))));
    return ranges;
  }
}
