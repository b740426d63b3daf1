// The list of earlier drafts.
import { button, element, make, part } from "./dom";
import type { Program } from "./languages";
import { type EarlierDraft, earlierDrafts, forgetEarlier, saveEarlier } from "./storage";

const dialog = element("drafts", HTMLDialogElement);
const times = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

function firstLineOf({ code }: Program): string {
  const line = /^(?!#!\/)[^\S\n]*(\S.{0,200})/m.exec(code.slice(0, 10_000))?.[1];
  return line ?? (code ? "Only blanks" : "No source");
}

function itemFor(draft: EarlierDraft, restore: (draft: EarlierDraft) => void): HTMLElement {
  const { key, time, program } = draft;
  const [back, remove] = [make("button", "", "Restore"), make("button", "", "Delete")];
  const about = `${program.language.label}, ${times.format(time)}, ${program.code.length.toLocaleString("en")} characters`;
  const item = make(
    "li",
    "",
    make("div", "", make("p", "muted", about), make("code", "", firstLineOf(program))),
    back,
    remove,
  );
  back.onclick = () => {
    dialog.close();
    restore(draft);
  };
  // A deleted draft stays in the list until that is closed, so that a slip can be taken back.
  remove.onclick = () => {
    back.disabled = item.classList.toggle("deleted");
    remove.textContent = back.disabled ? "Undo" : "Delete";
    if (back.disabled) forgetEarlier(key);
    else saveEarlier(draft);
  };
  return item;
}

/** Once the button is there it stays, so that it can have the focus back. */
export function offerEarlierDrafts(): void {
  button("earlier").hidden &&= !earlierDrafts().length;
}

export function connectEarlierDrafts(restore: (draft: EarlierDraft) => void): void {
  button("earlier").onclick = () => {
    part("draft-list").replaceChildren(...earlierDrafts().map((draft) => itemFor(draft, restore)));
    dialog.showModal();
  };
  button("close-drafts").onclick = () => dialog.close();
  addEventListener("storage", offerEarlierDrafts);
}
