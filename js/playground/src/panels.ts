// The lists beside the editor: problems and meanings.
import { hueOf } from "./annotations";
import { make, part } from "./dom";
import { type PlacedSpan, spanAfter } from "../../shared/src/places";
import { type Diagnostic, type Position } from "esovm";

export function listProblems(list: HTMLElement, diagnostics: Diagnostic[], goTo: (position: Position) => void): void {
  list.replaceChildren(
    ...diagnostics.map((diagnostic) => {
      const item = make("li", diagnostic.severity, make("b", "", diagnostic.severity), " ");
      if (diagnostic.line) {
        const place = make("button", "place", `${diagnostic.line}:${diagnostic.column}`);
        place.onclick = () => goTo(diagnostic);
        item.append(place, " ");
      }
      item.append(diagnostic.message);
      return item;
    }),
  );
}

/** The page of spans round the one at the offset. */
export function listMeanings(all: PlacedSpan[], offset: number): void {
  const perPage = 200;
  const spans = all.filter(({ meaning }) => meaning);
  const present = Math.min(spanAfter(spans, Math.max(offset - 1, 0)), spans.length - 1);
  const first = Math.max(Math.min(present - perPage / 2, spans.length - perPage), 0);
  const rows = spans
    .slice(first, first + perPage)
    .map((span, index) =>
      make(
        "tr",
        first + index === present ? "chosen" : "",
        make("td", "place", `${span.line}:${span.column}`),
        make("td", hueOf(span), span.meaning),
        make("td", "detail", span.detail),
      ),
    );
  part("meanings").replaceChildren(...rows);
  part("meanings-note").textContent = !spans.length
    ? "Nothing here is an instruction yet."
    : spans.length > perPage
      ? "These are the ones near the cursor."
      : "";
  reveal(part("meaning"), rows[present - first]);
}

/** Scrolls that box alone, and not the page, to show an element or a rectangle of the screen. */
export function reveal(
  scroller: HTMLElement,
  shown: Element | Pick<DOMRect, "top" | "bottom" | "left" | "right"> | null | undefined,
): void {
  if (!shown) return;
  const { top, bottom, left, right } = shown instanceof Element ? shown.getBoundingClientRect() : shown;
  const { x, y } = scroller.getBoundingClientRect();
  const { clientWidth: width, clientHeight: height } = scroller;
  if (top < y || bottom > y + height) scroller.scrollTop += top - y - height / 3;
  if (right - left < width && (left < x || right > x + width)) scroller.scrollLeft += left - x - width / 2;
}
