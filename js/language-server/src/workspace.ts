// The open documents, their analyses, and the problems that have been published.
import type { Language, Library } from "esovm";
import { type Connection, DiagnosticSeverity, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Analysis } from "./analysis";
import { type FileReader, Includes, canonical, largestFile } from "./includes";
import { type Problem, problemsOf, topOfFile } from "./problems";
import { type Settings, includeFoldersOf, languageOf, optionsOf } from "./settings";

/** A huge text waits for the next keystroke, so that it is not compiled at each. Keys come too slowly for a short wait to help. */
const delayFor = (length: number): number => (length < 500_000 ? 0 : Math.min(length / 25_000, 300));

export class Workspace {
  readonly documents = new TextDocuments(TextDocument);
  folders: string[] = [];
  private settings: Settings = {};
  private readonly languages: Language[];
  private readonly analyses = new Map<string, Analysis>();
  private readonly problems = new Map<string, Problem[]>();
  /** What each document's last check looked for, which its next version will most likely need too. */
  private readonly sought = new Map<string, Iterable<string>>();
  private readonly timers = new Map<string, ReturnType<typeof setTimeout>>();

  constructor(
    private readonly connection: Connection,
    private readonly library: Library,
    private readonly readFile: FileReader,
    private readonly onOutdated: () => void,
  ) {
    this.languages = library.languages;
    this.documents.onDidChangeContent(({ document }) => this.outdate(document.uri));
    this.documents.onDidClose(({ document }) => this.outdate(document.uri));
    this.documents.listen(connection);
  }

  configure(settings: unknown): void {
    this.settings = typeof settings === "object" ? { ...settings } : {};
    const open = this.documents.keys();
    for (const uri of open) this.renew(uri);
    // None is open while the editor waits for the answer to `initialize`, when it must not be asked anything.
    if (open.length) this.onOutdated();
  }

  /** The file has changed, and so has each program that includes it. */
  outdate(uri: string): void {
    this.renew(uri);
    const dependants = this.includersOf(uri);
    for (const { source } of dependants) this.renew(source.uri);
    if (dependants.length) this.onOutdated();
  }

  includersOf(uri: string): Analysis[] {
    return [...this.analyses.values()].filter(({ includes }) => includes.watches(uri));
  }

  /** Undefined if it is in none of our languages, or too large. */
  analysisOf(uri: string): Analysis | undefined {
    const analysis = this.analyses.get(uri) ?? this.analyse(uri);
    if (analysis) this.analyses.set(uri, analysis);
    return analysis;
  }

  /** Afresh. A program that is to be run or saved must have its included files as they are now. */
  analyse(uri: string): Analysis | undefined {
    const document = this.documents.get(uri);
    const language = document && languageOf(this.languages, document.languageId, uri);
    if (!language || document.getText().length > largestFile) return undefined;
    const options = optionsOf(language, this.settings);
    const includeFolders = includeFoldersOf(this.settings, this.folders, uri);
    const source = { uri, language: language.name, text: document.getText(), options, includeFolders };
    const read: FileReader = async (file, folders) => this.openAs(file)?.getText() ?? this.readFile(file, folders);
    return new Analysis(this.library, language, source, new Includes(source, read, this.sought.get(uri) ?? []));
  }

  /** An included file may be unsound alone, so it has the problems that its includers find, if any are open. */
  private problemsIn(uri: string): Problem[] {
    const includer = this.includersOf(uri).find(({ includes }) => includes.contentsOf(canonical(uri)) !== undefined);
    return (this.problems.get(includer?.source.uri ?? uri) ?? []).filter(
      (problem) => canonical(problem.uri) === canonical(uri),
    );
  }

  private openAs(uri: string): TextDocument | undefined {
    return this.documents.all().find((document) => canonical(document.uri) === canonical(uri));
  }

  private renew(uri: string): void {
    this.analyses.delete(uri);
    clearTimeout(this.timers.get(uri));
    const delay = delayFor(this.documents.get(uri)?.getText().length ?? 0);
    this.timers.set(
      uri,
      setTimeout(() => void this.check(uri), delay),
    );
  }

  private async check(uri: string): Promise<void> {
    const note = (message: string): Problem[] => [
      { uri, diagnostic: { range: topOfFile, severity: DiagnosticSeverity.Information, source: "esovm", message } },
    ];
    const analysis = this.analysisOf(uri);
    const isTooLarge = (this.documents.get(uri)?.getText().length ?? 0) > largestFile;
    const found = analysis
      ? await problemsOf(analysis).catch((error: unknown) => note(`this file could not be checked: ${String(error)}`))
      : isTooLarge
        ? note(`a file of over ${largestFile >> 20} MiB is not checked here; use esoc`)
        : [];
    if (this.analyses.get(uri) !== analysis) return;
    this.timers.delete(uri);
    const before = this.problems.get(uri) ?? [];
    this.problems.set(uri, found);
    this.sought.set(uri, analysis?.includes.sought ?? []);
    const included = (analysis?.includes.watched ?? []).flatMap((other) => this.openAs(other)?.uri ?? []);
    const touched = [...before, ...found].map((problem) => this.openAs(problem.uri)?.uri ?? problem.uri);
    for (const target of new Set([uri, ...included, ...touched])) this.publish(target);
  }

  private publish(uri: string): void {
    // What was found in an older text must not be shown for this one. The check that is due will publish it.
    if ([uri, ...this.includersOf(uri).map(({ source }) => source.uri)].some((owner) => this.timers.has(owner))) return;
    const diagnostics = this.problemsIn(uri).map(({ diagnostic }) => diagnostic);
    void this.connection.sendDiagnostics({ uri, version: this.documents.get(uri)?.version, diagnostics });
  }
}
