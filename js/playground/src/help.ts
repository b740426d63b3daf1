// The card beside the editor: the meaning of the source, the language's reference, and the bytecode.
import type { Instruction, Position } from "esovm";
import { element, make, part } from "./dom";
import type { Language } from "./languages";
import { reveal } from "./panels";

const views = ["meaning", "reference", "bytecode"];
const tabOf = (view: string): HTMLElement => part(`${view}-tab`);

export const isBytecodeShown = (): boolean => !part("bytecode").hidden;

export function connectTabs(onChoice: () => void): void {
  views.forEach((view, index) => {
    tabOf(view).onclick = () => {
      for (const other of views) {
        part(other).hidden = other !== view;
        tabOf(other).ariaSelected = String(other === view);
      }
      onChoice();
    };
    tabOf(view).onkeydown = ({ key }) => {
      const next = views[index + ({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? NaN)];
      if (!next) return;
      tabOf(next).focus();
      tabOf(next).click();
    };
  });
}

export function showReference({ legend, instructions, syntax, options, family, style }: Language): void {
  // An assembly is written by the names alone.
  const rowOf = ({ spelling, usage, effect }: Instruction): HTMLElement =>
    make(
      "tr",
      "",
      style === "mnemonics" ? "" : make("td", "spelling", spelling),
      make("td", "usage", usage),
      make("td", "effect", effect),
    );
  part("legend").textContent = legend;
  part("syntax").replaceChildren(...syntax.map(rowOf));
  part("instructions").replaceChildren(...instructions.map(rowOf));
  part("option-help").replaceChildren(
    ...options.map(({ label, help }) => make("li", "", make("b", "", label), `: ${help}.`)),
  );
  element("language-page", HTMLAnchorElement).href = `manual-${family}.html`;
}

interface Line extends Position {
  text: string;
}

const linesShown = 200;

/** The listing of --emit=asm. Each instruction leads to its source, and the cursor's are marked. */
export class BytecodeView {
  private lines: Line[] = [];

  constructor(private readonly goTo: (position: Position) => void) {}

  /** Labels and instructions are kept, and directives are not. */
  take(listing: string): void {
    this.lines = Array.from(
      listing.matchAll(/^(?: {4}(.*?) +@(\d+):(\d+)|(L\d+:))$/gm),
      ([, text, line, column, label]) => ({
        text: label ?? `  ${text?.slice(0, 200) ?? ""}`,
        line: Number(line ?? 0),
        column: Number(column ?? 0),
      }),
    );
  }

  show(cursor: Position | undefined, note = ""): void {
    const isChosen = ({ line, column }: Line): boolean => line === cursor?.line && column === cursor.column;
    const exact = this.lines.findIndex(isChosen);
    const present = exact >= 0 ? exact : this.lines.findIndex(({ line }) => line >= (cursor?.line ?? 0));
    const first = Math.max(Math.min(present - linesShown / 2, this.lines.length - linesShown), 0);
    const rows = this.lines.slice(first, first + linesShown).map((line) => {
      const place = line.line ? make("button", "place", `${line.line}:${line.column}`) : "";
      const row = make(
        "tr",
        isChosen(line) ? "chosen" : "",
        make("td", "place", place),
        make("td", "detail", line.text),
      );
      if (line.line) row.onclick = () => this.goTo(line);
      return row;
    });
    part("listing").replaceChildren(...rows);
    part("bytecode-note").textContent =
      note || (this.lines.length > linesShown ? "This is the part near the cursor." : "");
    reveal(part("bytecode"), rows[present - first]);
  }
}
