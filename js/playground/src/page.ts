// The page: which program it holds, and what can be done with that.
import type { Compiled } from "esovm";
import { Analysis } from "./analysis";
import { button, download, element, keepingFocus, part } from "./dom";
import { connectEarlierDrafts, offerEarlierDrafts } from "./earlier";
import { Editor } from "./editor";
import { contentsOf, pageFor } from "./files";
import {
  type Language,
  type Program,
  contentsKey,
  examplesOf,
  fileName,
  isPristine,
  languageNamed,
  languageOfFile,
} from "./languages";
import { hashOf, programOf } from "./link";
import { chosenOptions, convertMenu, exampleMenu, languageMenu, showMenus } from "./menus";
import { Running } from "./running";
import * as storage from "./storage";

const input = element("input", HTMLTextAreaElement);
const stack = element("stack", HTMLInputElement);
const chooser = element("file", HTMLInputElement);
const linkBox = element("link", HTMLInputElement);

/** A longer source is saved and analysed only when the typing pauses. */
const [longSource, typingPause] = [30_000, 400];
const noRoom = "This browser will not keep your work once the page is closed. Download it, or make a link.";

let shown = storage.draftOf(storage.lastLanguage());
/** While it is set, a link's program is shown, and the user's own drafts are left alone. Edits go to the earlier draft `key`. */
let link: { key?: string } | undefined;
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

/** The address has a link only while that is what is shown. A reload finds an edited link's draft by the history's state. */
function clearAddress(): void {
  const state = link?.key ?? null;
  if (location.hash || history.state !== state) history.replaceState(state, "", location.pathname + location.search);
}

function showOrigin(): void {
  keepingFocus(editor.view.contentDOM, () => (part("linked").hidden = !link && !shown.bytecode));
  part("origin").textContent = shown.bytecode
    ? `${fileName(shown)} is compiled, so it can be run but not edited.`
    : link?.key
      ? "You have changed a program that came from a link. Your version is under “Earlier drafts”."
      : "This program came from a link.";
}

function save(): void {
  if (link) link.key ??= storage.newEarlierKey();
  clearAddress();
  if (shown.bytecode) return;
  const program = present();
  const isSaved = link?.key
    ? storage.saveEarlier({ key: link.key, program, time: Date.now() })
    : storage.saveDraft(program);
  if (!isSaved || part("notice").textContent === noRoom) tell(isSaved ? "" : noRoom);
  showOrigin();
  offerEarlierDrafts();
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

function showSettings(program: Program): void {
  shown = program;
  showMenus(program);
  input.value = program.input;
  stack.value = program.stack;
  offerEarlierDrafts();
}

function show(program: Program, replaced?: Program): void {
  showSettings(program);
  editor.show(program, replaced);
  showOrigin();
  document.body.classList.toggle("compiled", !!program.bytecode);
  running.reset();
  tell("");
  part("sharing").hidden = true;
  analysis.revision++;
  refresh();
}

/** Puts a program in the place of that language's draft. Undo brings that back, and so does the list of earlier drafts. */
function replaceDraft(program: Program, ...notes: string[]): void {
  settle();
  const isShown = !shown.bytecode && !link && program.language === shown.language;
  const replaced = isShown ? present() : storage.draftOf(program.language);
  const isKept = storage.keepEarlier(replaced);
  if (
    !isKept &&
    !confirm(
      "This browser has no room to keep the draft that this replaces, once the page is closed. Replace it all the same?",
    )
  )
    return;
  link = undefined;
  if (!isShown) editor.show(replaced);
  show(program, replaced);
  if (!isPristine(replaced)) notes.push(`Your last ${program.language.label} draft is kept under “Earlier drafts”.`);
  tell(notes.join(" "));
  save();
}

function restoreEarlier({ key, program }: storage.EarlierDraft): void {
  replaceDraft(program);
  const isRestored = contentsKey(storage.draftOf(program.language)) === contentsKey(program);
  if (isRestored && !storage.hasUnsavedWork()) storage.forgetEarlier(key);
}

function showOwnWork(language = storage.lastLanguage()): void {
  settle();
  link = undefined;
  show(storage.draftOf(language));
  save();
}

async function followAddress(): Promise<void> {
  const { hash } = location;
  const key = hash.length < 2 && typeof history.state === "string" ? history.state : undefined;
  const program = hash.length < 2 ? storage.earlierDraft(key ?? "") : await programOf(hash);
  if (hash !== location.hash) return;
  if (!program) {
    if (link) showOwnWork();
  } else if (!storage.isOwnLink(hash)) {
    // Saving what was being typed clears the address.
    const [address, state] = [location.href, history.state as unknown];
    settle();
    history.replaceState(state, "", address);
    link = { key };
    show(program);
  } else if (link || shown.language !== program.language || contentsKey(present()) !== contentsKey(program)) {
    replaceDraft(program);
  }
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
  const code = new TextDecoder().decode(converted.bytes);
  replaceDraft(
    { ...present(), language, name: undefined, options: [], code },
    `This behaves as the ${shown.language.label} did, but comments are not carried over.`,
    ...(code.startsWith("#!/") ? ["Its first line sets the options that it needs."] : []),
  );
}

async function share(): Promise<void> {
  settle();
  const hash = await hashOf(present());
  if (link) link = {};
  else storage.noteOwnLink(hash);
  showOrigin();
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
    link = undefined;
    clearAddress();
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
connectEarlierDrafts(restoreEarlier);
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
addEventListener("beforeunload", (event) => {
  settle();
  if (storage.hasUnsavedWork()) event.preventDefault();
});
addEventListener("hashchange", () => attempt("This link is damaged", followAddress));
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
attempt("This link is damaged", followAddress);
