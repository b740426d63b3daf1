// The live codebox of ><>: its pointer, the cells that have changed, and breakpoints on cells.
import { keepingFocus, make, part } from "./dom";
import type { Editor } from "./editor";
import { reveal } from "./panels";
import type { Listing, Position } from "esovm";

const [pageWidth, pageHeight, mostOutside] = [80, 30, 20];

function glyphOf(value: string): string {
  const code = Number(value);
  if (code === 0 || code === 32) return " ";
  const glyph = Number.isInteger(code) && code > 32 && code <= 0x10ffff ? String.fromCodePoint(code) : "";
  return /^[\p{L}\p{N}\p{P}\p{S}]$/u.test(glyph) ? glyph : "·";
}

const coordinatesOf = (place: string): number[] => place.split(",").map(Number);

const pointerCell = (): HTMLElement | null => part("grid").querySelector(".pointer");

export class Grid {
  private original = new Map<string, string>();
  private originalIsCut = false;
  /** Row 0 is on line 2 after a #! line. */
  private firstLine = 1;

  constructor(private readonly editor: Editor) {
    const table = part("grid");
    const toggle = (cell: EventTarget | null): void => {
      const place = cell instanceof HTMLElement ? cell.dataset.place : undefined;
      if (!place) return;
      const [x = 0, y = 0] = coordinatesOf(place);
      editor.toggleBreakpoint({ line: y + this.firstLine, column: x + 1 });
    };
    table.onclick = (event) => toggle(event.target);
    table.onkeydown = (event) => {
      const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (!move && event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      const [x = 0, y = 0] = coordinatesOf((event.target as HTMLElement).dataset.place ?? "");
      if (move) table.querySelector<HTMLElement>(`[data-place="${x + (move[0] ?? 0)},${y + (move[1] ?? 0)}"]`)?.focus();
      else toggle(event.target);
    };
  }

  markBreakpoints(): void {
    const marked = new Set(this.editor.breakpoints.map(({ line, column }) => `${column - 1},${line - this.firstLine}`));
    for (const cell of part("grid").querySelectorAll("td"))
      cell.classList.toggle("marked", marked.has(cell.dataset.place ?? ""));
  }

  revealPointer(): void {
    reveal(part("machine-view"), pointerCell());
  }

  begin(cells: Listing, corner: Position): void {
    this.firstLine = corner.line;
    this.original = new Map(cells.items);
    this.originalIsCut = cells.isCut;
  }

  draw(listing: Listing, position: Position): void {
    const cells = new Map(listing.items);
    const [atX, atY] = [Math.max(position.column - 1, 0), Math.max(position.line - this.firstLine, 0)];
    const [left, top] = [atX - (atX % pageWidth), atY - (atY % pageHeight)];
    const isOnPage = ([x = 0, y = 0]: number[]): boolean =>
      x >= left && x < left + pageWidth && y >= top && y < top + pageHeight;
    const shown = [...cells.keys(), ...this.original.keys()].map(coordinatesOf).filter(isOnPage);
    const [right, bottom] = [
      Math.max(atX, ...shown.map(([x = 0]) => x)),
      Math.max(atY, ...shown.map(([, y = 0]) => y)),
    ];
    const hasChanged = (place: string): boolean =>
      cells.get(place) !== this.original.get(place) &&
      (cells.has(place) || !listing.isCut) &&
      (this.original.has(place) || !this.originalIsCut);

    const rows: HTMLElement[] = [];
    for (let y = top; y <= bottom; y++) {
      const row = make("tr", "");
      for (let x = left; x <= right; x++) {
        const place = `${x},${y}`;
        const value = cells.get(place) ?? "0";
        const cell = row.appendChild(make("td", "", glyphOf(value)));
        const isPointer = x === atX && y === atY;
        cell.classList.toggle("pointer", isPointer && position.line > 0);
        cell.classList.toggle("changed", hasChanged(place));
        cell.dataset.place = place;
        cell.title = `${place} holds ${value}`;
        cell.tabIndex = isPointer ? 0 : -1;
      }
      rows.push(row);
    }
    keepingFocus(pointerCell, () => part("grid").replaceChildren(make("tbody", "", ...rows)));
    this.markBreakpoints();
    const outside = listing.items.filter(([place]) => hasChanged(place) && !isOnPage(coordinatesOf(place)));
    const listed = outside.slice(0, mostOutside).map(([place, value]) => `${place} = ${value}`);
    if (outside.length > mostOutside || listing.isCut) listed.push("…");
    part("outside").textContent = listed.length ? `Beyond the picture: ${listed.join("; ")}` : "";
  }
}
