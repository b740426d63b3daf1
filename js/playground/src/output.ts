// The program's output. Laying out much text would freeze the page, so as little as possible is laid out.
import { make, part } from "./dom";
import { outputShown } from "./protocol";

const blockLength = 1000;
const shownOfFlood = 3000;

/** Whole lines, in blocks that the browser skips while they are out of sight. */
function blocksOf(text: string): HTMLElement[] {
  const blocks: HTMLElement[] = [];
  for (let from = 0, to; from < text.length; from = to) {
    to = text.indexOf("\n", from + blockLength) + 1 || text.length;
    const lines = text.slice(from, to);
    const block = make("span", "", lines);
    block.style.setProperty("--lines", String(lines.split("\n").length - 1));
    blocks.push(block);
  }
  return blocks;
}

export class OutputPanel {
  private text = "";
  private isCut = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private nextDrawing = 0;

  /** If the box shrinks, its last line stays in sight. */
  constructor() {
    const box = part("output");
    let height = box.clientHeight;
    new ResizeObserver(() => {
      if (box.scrollTop > 0 && box.clientHeight < height) box.scrollTop += height - box.clientHeight;
      height = box.clientHeight;
    }).observe(box);
  }

  clear(): void {
    this.text = "";
    this.isCut = false;
    this.draw();
  }

  add(text: string, isCut: boolean): void {
    this.isCut ||= isCut || this.text.length + text.length > outputShown;
    this.text = (this.text + text).slice(-outputShown);
    this.timer ??= setTimeout(
      () => this.draw(this.isCut ? shownOfFlood : outputShown),
      this.nextDrawing - performance.now(),
    );
  }

  draw(length = outputShown): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const start = performance.now();
    const box = part("output");
    const follows = box.scrollTop + box.clientHeight >= box.scrollHeight - 30;
    box.replaceChildren(...blocksOf(this.text.slice(-length)));
    part("output-note").textContent = this.isCut
      ? `Only the last ${outputShown.toLocaleString("en")} characters are shown.`
      : "";
    if (follows) box.scrollTop = box.scrollHeight;
    this.nextDrawing = start + 5 * (performance.now() - start);
  }
}
