export function element<Type extends HTMLElement>(id: string, type: new () => Type): Type {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${id}`);
  return found;
}

export const button = (id: string): HTMLButtonElement => element(id, HTMLButtonElement);
export const part = (id: string): HTMLElement => element(id, HTMLElement);

/** Strings become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function download(name: string, contents: BlobPart): void {
  const link = make("a", "");
  link.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

/** If the change disables, hides or removes what has the keyboard's focus, that goes to `next`. */
export function keepingFocus(next: HTMLElement | (() => HTMLElement | null), change: () => unknown): void {
  const focused = document.activeElement;
  change();
  if (focused && (!focused.isConnected || focused.matches(":disabled, [hidden], [hidden] *")))
    (next instanceof HTMLElement ? next : next())?.focus({ preventScroll: true });
}
