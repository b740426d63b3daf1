// The page: which program it holds, and what can be done with that.
import type { Compiled } from "esovm";
import { button, download, element, part } from "./dom";
import { Editor } from "./editor";
import { contentsOf, pageFor } from "./files";
import { type Program, examplesOf, fileName, languageNamed, languageOfFile } from "./languages";
import { hashOf, programOf } from "./link";
import { chosenOptions, convertMenu, exampleMenu, languageMenu, showMenus } from "./menus";
import { listMeanings, listProblems } from "./panels";
import { Running } from "./running";
import * as storage from "./storage";
import { Compiler } from "./workers";

const input = element("input", HTMLTextAreaElement);
const stack = element("stack", HTMLInputElement);
const chooser = element("file", HTMLInputElement);
const linkBox = element("link", HTMLInputElement);
const compiler = new Compiler();

let shown = storage.draftOf(storage.lastLanguage());
/** While it is set, edits are to that link's program, and the user's own drafts are left alone. */
let openLink: string | undefined;
/** Counts changes, so that what was worked out for an older text is dropped. */
let revision = 0;
let isAnalysing = false;

const editor = new Editor(part("editor"), {
  onEdit() {
    running.stop("Stopped, because the source changed.");
    editor.point(undefined);
    exampleMenu.value = "";
    changed();
  },
  onCursor: (offset) => listMeanings(editor.spans, offset),
  onBreakpoints: () => running.sendControls(),
});
const running = new Running(editor, present);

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

const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function attempt(failure: string, job: () => Promise<void>): void {
  job().catch((error: unknown) => tell(`${failure}: ${reasonOf(error)}.`));
}

function compile(...extras: string[]): Promise<Compiled> {
  const { language, code, options } = present();
  return compiler.compile({ language: language.name, code, options: [...options, ...extras] });
}

async function analyse(): Promise<void> {
  if (isAnalysing) return;
  isAnalysing = true;
  try {
    let compiled: Compiled, asked: number;
    do {
      asked = revision;
      compiled = await compile("--emit=explain");
    } while (asked !== revision);
    const diagnostics = editor.code ? compiled.diagnostics : [];
    editor.explain(shown.language, compiled.spans);
    editor.underline(diagnostics);
    listProblems(part("problems"), diagnostics, (position) => editor.goTo(position));
    listMeanings(editor.spans, editor.view.state.selection.main.head);
  } finally {
    isAnalysing = false;
  }
}

function count(number: number, unit: string): string {
  return `${number.toLocaleString("en")} ${unit}${number === 1 ? "" : "s"}`;
}

function refresh(): void {
  const code = editor.code;
  const characters = code.length - (code.match(/[\u{10000}-\u{10FFFF}]/gu)?.length ?? 0);
  part("size").textContent =
    `${count(new TextEncoder().encode(code).length, "byte")}, ${count(characters, "character")}`;
  part("sharing").hidden = true;
  revision++;
  attempt("The compiler could not start", analyse);
}

function save(): void {
  if (shown.bytecode) return;
  const isSaved = openLink ? storage.saveLinkedDraft(openLink, present()) : storage.saveDraft(present());
  if (!isSaved) tell("This browser will not keep your work. Download it, or make a link.");
  if (!openLink && location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function changed(): void {
  refresh();
  save();
}

function show(program: Program, keepsHistory = false): void {
  shown = program;
  showMenus(program);
  editor.show(program.language, program.code, keepsHistory);
  input.value = program.input;
  stack.value = program.stack;
  part("linked").hidden = !openLink && !program.bytecode;
  part("origin").textContent = program.bytecode
    ? `${fileName(program)} is compiled, so it can be run but not edited.`
    : "This program came from a link.";
  document.body.classList.toggle("compiled", !!program.bytecode);
  running.reset();
  tell("");
  refresh();
}

/** Puts a program in the place of that language's draft, which Undo brings back. */
function replaceDraft(program: Program): void {
  if (!openLink && (program.language !== shown.language || shown.bytecode))
    editor.show(program.language, storage.draftOf(program.language).code, false);
  show(program, true);
  save();
}

function showOwnWork(language = storage.lastLanguage()): void {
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
  openLink = hash;
  show(program);
}

function requireSuccess({ status, diagnostics }: Compiled): void {
  if (status !== "ok") throw new Error(diagnostics.find(({ severity }) => severity === "error")?.message);
}

async function convert(name: string): Promise<void> {
  const language = languageNamed(name);
  const asked = revision;
  const converted = await compile(`--emit=${name}`);
  if (!language || asked !== revision) return;
  requireSuccess(converted);
  replaceDraft({ ...present(), language, name: undefined, code: new TextDecoder().decode(converted.bytes) });
  tell(converted.diagnostics.map(({ message }) => `Note: ${message}.`).join(" "));
}

async function share(): Promise<void> {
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

async function openFile(file: File): Promise<void> {
  const code = await contentsOf(file);
  if (typeof code !== "string") {
    requireSuccess(await compiler.compile(code));
    openLink = undefined;
    show({ ...present(), name: file.name, code: "", stack: "", bytecode: code });
    return;
  }
  const language = languageOfFile(file.name) ?? shown.language;
  const options = language.family === shown.language.family ? chosenOptions() : [];
  replaceDraft({ language, name: file.name, code, input: input.value, stack: "", options });
}

async function bytecodeOfShown(): Promise<Uint8Array<ArrayBuffer>> {
  if (shown.bytecode) return shown.bytecode;
  const compiled = await compile(`--name=${fileName(shown)}`);
  requireSuccess(compiled);
  return compiled.bytes;
}

const nameWith = (extension: string): string => fileName(shown).replace(/(\.[^.]*)?$/, extension);

async function downloadBytecode(): Promise<void> {
  download(nameWith(".ebc"), await bytecodeOfShown());
}

async function downloadPage(): Promise<void> {
  download(nameWith(".html"), await pageFor(fileName(shown), await bytecodeOfShown()));
}

languageMenu.onchange = () => showOwnWork(languageNamed(languageMenu.value));
exampleMenu.onchange = () => {
  const example = examplesOf(shown.language).find(({ name }) => name === exampleMenu.value);
  if (example) replaceDraft(example);
};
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
button("save-source").onclick = () => download(fileName(shown), editor.code);
button("save-bytecode").onclick = () => attempt("It does not compile", downloadBytecode);
button("save-page").onclick = () => attempt("A page cannot be made", downloadPage);
button("share").onclick = () => attempt("A link cannot be made", share);
button("own-work").onclick = () => showOwnWork();
part("options").oninput = changed;
input.oninput = stack.oninput = save;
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

show(shown);
attempt("This link is damaged", followLink);
