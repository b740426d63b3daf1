// The page: which program it holds, and what can be done with that.
import type { Compiled } from "esovm";
import { Analysis } from "./analysis";
import { button, download, element, part } from "./dom";
import { Editor } from "./editor";
import { contentsOf, pageFor } from "./files";
import {
  type Language,
  type Program,
  examplesOf,
  fileName,
  isPristine,
  languageNamed,
  languageOfFile,
} from "./languages";
import { hashOf, programOf } from "./link";
import {
  chosenOptions,
  convertMenu,
  earlierMenu,
  exampleMenu,
  languageMenu,
  showEarlierDrafts,
  showMenus,
} from "./menus";
import { Running } from "./running";
import * as storage from "./storage";

const input = element("input", HTMLTextAreaElement);
const stack = element("stack", HTMLInputElement);
const chooser = element("file", HTMLInputElement);
const linkBox = element("link", HTMLInputElement);

/** A longer source is saved and analysed only when the typing pauses. */
const [longSource, typingPause] = [30_000, 400];
const noRoom = "This browser will not keep your work. Download it, or make a link.";

let shown = storage.draftOf(storage.lastLanguage());
/** While it is set, edits are to that link's program, and the user's own drafts are left alone. */
let openLink: string | undefined;
let pendingChange: ReturnType<typeof setTimeout> | undefined;

const editor = new Editor(part("editor"), {
  onEdit() {
    running.outdate();
    exampleMenu.value = "";
    changed();
  },
  onCursor: () => analysis.followCursor(),
  onBreakpoints: () => running.sendControls(),
  onRestore(program, code) {
    storage.keepEarlier({ ...present(), code });
    showSettings(program);
  },
});
const running = new Running(editor, present, dismissNotice);
const analysis = new Analysis(editor, present, refresh);

/** A text area turns carriage returns into line feeds, so an input that was not edited is taken as it came. */
function present(): Program {
  const isUntouched = input.value === shown.input.replace(/\r\n?/g, "\n");
  return {
    ...shown,
    code: editor.code,
    input: isUntouched ? shown.input : input.value,
    stack: stack.value,
    options: chosenOptions(),
  };
}

function tell(message: string): void {
  part("notice").textContent = message;
}

/** What is said of lost work stays until it is no longer true. */
function dismissNotice(): void {
  if (part("notice").textContent !== noRoom) tell("");
}

const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function attempt(failure: string, job: () => Promise<void>): void {
  job().catch((error: unknown) => tell(`${failure}: ${reasonOf(error)}.`));
}

function refresh(): void {
  attempt("The compiler could not start", () => analysis.refresh());
}

function save(): void {
  if (shown.bytecode) return;
  const isSaved = openLink ? storage.saveLinkedDraft(openLink, present()) : storage.saveDraft(present());
  if (!isSaved || part("notice").textContent === noRoom) tell(isSaved ? "" : noRoom);
  if (!openLink && location.hash) history.replaceState(null, "", location.pathname + location.search);
  if (earlierMenu.hidden) listEarlier();
}

/** Call it before anything replaces what is shown. */
function settle(): void {
  if (pendingChange === undefined) return;
  clearTimeout(pendingChange);
  pendingChange = undefined;
  refresh();
  save();
}

function changed(): void {
  analysis.revision++;
  part("sharing").hidden = true;
  dismissNotice();
  clearTimeout(pendingChange);
  pendingChange = setTimeout(settle, typingPause);
  if (editor.view.state.doc.length < longSource) settle();
}

const listEarlier = (): void => showEarlierDrafts(storage.earlierDrafts());

function showSettings(program: Program): void {
  shown = program;
  showMenus(program);
  input.value = program.input;
  stack.value = program.stack;
  listEarlier();
}

function show(program: Program, replaced?: Program): void {
  showSettings(program);
  editor.show(program, replaced);
  part("linked").hidden = !openLink && !program.bytecode;
  part("origin").textContent = program.bytecode
    ? `${fileName(program)} is compiled, so it can be run but not edited.`
    : "This program came from a link.";
  document.body.classList.toggle("compiled", !!program.bytecode);
  running.reset();
  tell("");
  part("sharing").hidden = true;
  analysis.revision++;
  refresh();
}

/** Puts a program in the place of that language's draft. Undo brings that back, and so does the menu of earlier drafts. */
function replaceDraft(program: Program): void {
  settle();
  const isShown = !shown.bytecode && (!!openLink || program.language === shown.language);
  const replaced = isShown ? present() : storage.draftOf(program.language);
  if (openLink) storage.leaveLinkedDraft();
  const isKept = storage.keepEarlier(replaced);
  if (!isKept && !confirm("This browser has no room to keep the draft that this replaces. Replace it all the same?"))
    return;
  if (!isShown) editor.show(replaced);
  show(program, replaced.language === program.language ? replaced : undefined);
  if (isKept && !isPristine(replaced)) tell("What was here is kept under “Earlier drafts”.");
  save();
}

function restoreEarlier(key: string): void {
  const program = storage.earlierDrafts().find((draft) => draft.key === key)?.program;
  if (!program) return;
  if (openLink) showOwnWork();
  replaceDraft(program);
  if (storage.draftOf(program.language).code === program.code) storage.forgetEarlier(key);
  listEarlier();
}

function showOwnWork(language = storage.lastLanguage()): void {
  settle();
  openLink = undefined;
  show(storage.draftOf(language));
  save();
}

async function followLink(): Promise<void> {
  const hash = location.hash;
  if (hash.length < 2 || storage.isOwnLink(hash)) {
    if (openLink) showOwnWork();
    return;
  }
  const program = storage.linkedDraft(hash) ?? (await programOf(hash));
  if (hash !== location.hash) return;
  settle();
  openLink = hash;
  show(program);
}

function requireSuccess({ status, diagnostics, bytes }: Compiled): Uint8Array<ArrayBuffer> {
  if (status === "ok") return bytes;
  const error = diagnostics.find(({ severity }) => severity === "error");
  throw new Error(error?.line ? `line ${error.line}: ${error.message}` : error?.message);
}

async function convert(name: string): Promise<void> {
  const language = languageNamed(name);
  const asked = analysis.revision;
  const converted = await analysis.compile(`--emit=${name}`);
  if (!language || asked !== analysis.revision) return;
  requireSuccess(converted);
  replaceDraft({
    ...present(),
    language,
    name: undefined,
    options: [],
    code: new TextDecoder().decode(converted.bytes),
  });
  if (converted.diagnostics.length) tell(converted.diagnostics.map(({ message }) => `Note: ${message}.`).join(" "));
}

async function share(): Promise<void> {
  settle();
  const hash = await hashOf(present());
  if (openLink) storage.saveLinkedDraft((openLink = hash), present());
  else storage.noteOwnLink(hash);
  history.replaceState(null, "", hash);
  linkBox.value = location.href;
  part("sharing").hidden = false;
  linkBox.select();
  // A page that is not secure has no clipboard, and the link is there to copy.
  const isCopied = await Promise.resolve()
    .then(() => navigator.clipboard.writeText(location.href))
    .then(
      () => true,
      () => false,
    );
  part("copied").textContent = isCopied ? "Copied." : "";
}

const optionsFor = (language: Language): string[] => (language.family === shown.language.family ? chosenOptions() : []);

async function openFile(file: File): Promise<void> {
  const { bytes, isBytecode } = await contentsOf(file);
  if (isBytecode) {
    const examined = await analysis.compiler.compile(bytes);
    requireSuccess(examined);
    settle();
    openLink = undefined;
    const { about, ...given } = examined.description ?? {};
    show({ ...present(), ...given, name: file.name, code: "", bytecode: bytes });
    tell(about ?? "");
    return;
  }
  const guess = languageOfFile(file.name) ?? shown.language;
  const options = [...optionsFor(guess), "--emit=text"];
  const read = await analysis.compiler.compile({ language: guess.name, code: bytes, options });
  requireSuccess(read);
  const language = languageNamed(read.language ?? "") ?? guess;
  const code = new TextDecoder().decode(read.bytes);
  replaceDraft({ language, name: file.name, code, input: input.value, stack: "", options: optionsFor(language) });
}

async function bytecodeOfShown(): Promise<Uint8Array<ArrayBuffer>> {
  const { bytecode, input, stack } = present();
  const bytes = bytecode ?? requireSuccess(await analysis.compile(`--name=${fileName(present())}`));
  return requireSuccess(await analysis.compiler.compile(bytes, { input, stack }));
}

const nameWith = (extension: string): string => fileName(present()).replace(/(\.[^.]*)?$/, extension);

async function downloadBytecode(): Promise<void> {
  download(nameWith(".ebc"), await bytecodeOfShown());
}

async function downloadPage(): Promise<void> {
  download(nameWith(".html"), await pageFor(fileName(present()), await bytecodeOfShown()));
}

languageMenu.onchange = () => showOwnWork(languageNamed(languageMenu.value));
exampleMenu.onchange = () => {
  const example = examplesOf(shown.language).find(({ title }) => title === exampleMenu.value);
  if (example) replaceDraft(example);
};
earlierMenu.onfocus = listEarlier;
earlierMenu.onchange = () => restoreEarlier(earlierMenu.value);
convertMenu.onchange = () => {
  const name = convertMenu.value;
  convertMenu.value = "";
  attempt("It cannot be converted", () => convert(name));
};
chooser.onchange = () => {
  const file = chooser.files?.[0];
  if (file) attempt(`${file.name} cannot be opened`, () => openFile(file).finally(() => (chooser.value = "")));
};
button("type-tab").onclick = () => editor.typeTab();
button("open").onclick = () => chooser.click();
button("save-source").onclick = () => download(fileName(present()), editor.code);
button("save-bytecode").onclick = () => attempt("An .ebc file cannot be made", downloadBytecode);
button("save-page").onclick = () => attempt("A page cannot be made", downloadPage);
button("share").onclick = () => attempt("A link cannot be made", share);
button("own-work").onclick = () => showOwnWork();
part("options").oninput = input.oninput = stack.oninput = changed;
addEventListener("pagehide", settle);
document.addEventListener("visibilitychange", settle);
addEventListener("storage", ({ key }) => key?.startsWith("esovm earlier") && earlierMenu.hidden && listEarlier());
addEventListener("hashchange", () => attempt("This link is damaged", followLink));
addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    running.start(false);
  },
  { capture: true },
);

// A page that is not secure has no service workers, and works all the same while it is online.
if ("serviceWorker" in navigator) navigator.serviceWorker.register("offline.js").catch(() => undefined);
show(shown);
attempt("This link is damaged", followLink);
