// Drafts: one for each language, and all those that have been replaced. What the browser will not keep lasts until the page closes.
import { type Language, type Program, contentsKey, firstProgram, isPristine, languageNamed } from "./languages";

const unsaved = new Map<string, string>();
let hasAskedToPersist = false;

/** A browser may refuse storage altogether. */
function attempt<Result>(job: () => Result): Result | undefined {
  try {
    return job();
  } catch {
    return undefined;
  }
}

const read = (key: string): string | null =>
  unsaved.get(key) ?? attempt(() => localStorage.getItem(`esovm ${key}`)) ?? null;

function write(key: string, value: string): boolean {
  unsaved.set(key, value);
  attempt(() => {
    localStorage.setItem(`esovm ${key}`, value);
    unsaved.delete(key);
  });
  return !unsaved.has(key);
}

/** Whether closing the page would lose something of the user's. */
export const hasUnsavedWork = (): boolean =>
  [...unsaved.values()].some((text) => {
    const program = unpack(text);
    return program && !isPristine(program);
  });

/** Otherwise the browser may clear the storage when it is short of room, and Safari does after seven days. */
function askToPersist(program: Program): void {
  if (hasAskedToPersist || isPristine(program)) return;
  hasAskedToPersist = true;
  void attempt(() => navigator.storage.persist().catch(() => false));
}

const pack = ({ language, code, input, stack, options, name }: Program, time?: number): string =>
  JSON.stringify({ language: language.name, code, input, stack, options, file: name, time });

function unpack(text: string | null): Program | undefined {
  try {
    const { language: name, code, input, stack, options, file } = JSON.parse(text ?? "") as Record<string, unknown>;
    const language = languageNamed(String(name));
    if (!language || typeof code !== "string" || !Array.isArray(options)) return undefined;
    return {
      language,
      code,
      input: String(input),
      stack: String(stack),
      options: options.map(String),
      name: typeof file === "string" ? file : undefined,
    };
  } catch {
    return undefined;
  }
}

export const lastLanguage = (): Language =>
  languageNamed(read("language") ?? "") ?? (languageNamed("fish") as Language);

export interface EarlierDraft {
  key: string;
  time: number;
  program: Program;
}

/** Each has a key of its own, so that two tabs never write to one. The latest is first. */
export function earlierDrafts(): EarlierDraft[] {
  const stored = (attempt(() => Object.keys(localStorage)) ?? []).flatMap((key) => /^esovm (.*)/.exec(key)?.[1] ?? []);
  return [...new Set([...stored, ...unsaved.keys()])]
    .filter((key) => key.startsWith("earlier "))
    .flatMap((key) => {
      const text = read(key);
      const program = unpack(text);
      return program ? { key, program, time: Number(/"time":(\d+)}$/.exec(text?.slice(-30) ?? "")?.[1] ?? 0) } : [];
    })
    .sort((one, other) => other.time - one.time);
}

export const newEarlierKey = (): string => `earlier ${Math.random().toString(36).slice(2)}`;

export const earlierDraft = (key: string): Program | undefined => unpack(read(key));

/** This, keepEarlier and saveDraft return false if the browser will not keep it. */
export function saveEarlier({ key, program, time }: EarlierDraft): boolean {
  askToPersist(program);
  return write(key, pack(program, time));
}

/** Only if it has something of the user's. */
export function keepEarlier(program: Program): boolean {
  if (isPristine(program)) return true;
  const contents = contentsKey(program);
  const same = earlierDrafts().find(
    (draft) => draft.program.language === program.language && contentsKey(draft.program) === contents,
  );
  return saveEarlier({ key: same?.key ?? newEarlierKey(), program, time: Date.now() });
}

export function forgetEarlier(key: string): void {
  unsaved.delete(key);
  attempt(() => localStorage.removeItem(`esovm ${key}`));
}

/** By language: the draft as this tab last read or wrote it. If it is now another, a second tab has been at work. */
const known = new Map<Language, string | null>();

export function draftOf(language: Language): Program {
  const text = read(`draft ${language.name}`);
  known.set(language, text);
  return unpack(text) ?? firstProgram(language);
}

export function saveDraft(program: Program): boolean {
  const { language } = program;
  const [stored, text] = [read(`draft ${language.name}`), pack(program)];
  const another = stored !== known.get(language) && stored !== text ? unpack(stored) : undefined;
  askToPersist(program);
  known.set(language, text);
  if (another && !keepEarlier(another)) {
    unsaved.set(`draft ${language.name}`, text);
    return false;
  }
  write("language", language.name);
  return write(`draft ${language.name}`, text);
}

/** A link that this tab made of its own work is not someone else's program. */
const ownLinks = (): string[] => attempt(() => sessionStorage.getItem("esovm own links"))?.split(" ") ?? [];
export const isOwnLink = (hash: string): boolean => ownLinks().includes(hash);

export function noteOwnLink(hash: string): void {
  attempt(() => sessionStorage.setItem("esovm own links", [...ownLinks(), hash].join(" ")));
}
