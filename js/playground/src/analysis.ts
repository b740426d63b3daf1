// What is worked out from the source as it is typed: its problems, its meaning and its bytecode.
import type { Compiled } from "esovm";
import { element, part } from "./dom";
import type { Editor } from "./editor";
import { BytecodeView, connectTabs, isBytecodeShown, showReference } from "./help";
import type { Program } from "./languages";
import { listMeanings, listProblems } from "./panels";
import { spanAfter } from "../../shared/src/places";
import { inPageTerms } from "./terms";
import { Compiler } from "./workers";

const count = (number: number, unit: string): string =>
  `${number.toLocaleString("en")} ${unit}${number === 1 ? "" : "s"}`;

function sizeOf(code: string): string {
  const characters = code.length - (code.match(/[\u{10000}-\u{10FFFF}]/gu)?.length ?? 0);
  return `${count(new TextEncoder().encode(code).length, "byte")}, ${count(characters, "character")}`;
}

export class Analysis {
  readonly compiler = new Compiler();
  /** Counts changes, so that what was worked out for an older text is dropped. */
  revision = 0;
  private isBusy = false;
  private isWanted = false;
  private described: Program["language"] | undefined;
  private readonly bytecode = new BytecodeView((position) => this.editor.goTo(position));
  private readonly optimised = element("optimised", HTMLInputElement);

  constructor(
    private readonly editor: Editor,
    private readonly program: () => Program,
    refresh: () => void,
  ) {
    connectTabs(refresh);
    this.optimised.onchange = refresh;
  }

  async compile(...extras: string[]): Promise<Compiled> {
    const { language, code, options } = this.program();
    const compiled = await this.compiler.compile({ language: language.name, code, options: [...options, ...extras] });
    return { ...compiled, diagnostics: compiled.diagnostics.map(inPageTerms) };
  }

  async refresh(): Promise<void> {
    part("size").textContent = sizeOf(this.editor.code);
    this.isWanted = true;
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      while (this.isWanted) {
        this.isWanted = false;
        await this.analyse(this.revision);
      }
    } finally {
      this.isBusy = false;
    }
  }

  followCursor(): void {
    const { spans, view } = this.editor;
    const offset = view.state.selection.main.head;
    if (!spans.length) return;
    listMeanings(spans, offset);
    if (isBytecodeShown()) this.bytecode.show(spans[spanAfter(spans, offset)] ?? spans.at(-1));
  }

  private async analyse(revision: number): Promise<void> {
    const { editor } = this;
    const { language } = this.program();
    const [explained, listing] = await Promise.all([
      this.compile("--emit=explain", "--no-listing"),
      isBytecodeShown() ? this.compile("--emit=asm", ...(this.optimised.checked ? [] : ["-O0"])) : undefined,
    ]);
    if (revision !== this.revision) return;
    if (language !== this.described) showReference((this.described = language));
    const diagnostics = editor.view.state.doc.length ? explained.diagnostics : [];
    editor.explain(explained.spans);
    editor.underline(diagnostics);
    listProblems(part("problems"), diagnostics, (position) => editor.goTo(position));
    if (listing) this.bytecode.take(new TextDecoder().decode(listing.bytes));
    if (!editor.spans.length) listMeanings([], 0);
    this.followCursor();
    if (listing && (listing.status !== "ok" || !editor.spans.length))
      this.bytecode.show(undefined, listing.status === "ok" ? "" : "It does not compile.");
  }
}
