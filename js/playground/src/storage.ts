// Drafts: one for each language, one for the link that this tab has open, and all those that have been replaced.
import { type Language, type Program, contentsKey, firstProgram, isPristine, languageNamed } from "./languages";

type Area = "localStorage" | "sessionStorage";

/** A browser may refuse storage altogether. */
function read(area: Area, key: string): string | null {
  try {
    return window[area].getItem(`esovm ${key}`);
  } catch {
    return null;
  }
}

function write(area: Area, key: string, value: string): boolean {
  try {
    window[area].setItem(`esovm ${key}`, value);
    return true;
  } catch {
    return false;
  }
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
  languageNamed(read("localStorage", "language") ?? "") ?? (languageNamed("fish") as Language);

export interface EarlierDraft {
  key: string;
  time: number;
  program: Program;
}

/** Each has a key of its own, so that two tabs never write to one. The latest is first. */
export function earlierDrafts(): EarlierDraft[] {
  let keys: string[] = [];
  try {
    keys = Object.keys(localStorage).flatMap((key) => /^esovm (earlier .*)/.exec(key)?.[1] ?? []);
  } catch {
    // There are none.
  }
  return keys
    .flatMap((key) => {
      const text = read("localStorage", key);
      const program = unpack(text);
      return program ? { key, program, time: Number(/"time":(\d+)}$/.exec(text?.slice(-30) ?? "")?.[1] ?? 0) } : [];
    })
    .sort((one, other) => other.time - one.time);
}

const newEarlierKey = (): string => `earlier ${Math.random().toString(36).slice(2)}`;

/** Returns false if it has something of the user's, and there is no room for it. */
export function keepEarlier(program: Program, key?: string): boolean {
  if (isPristine(program)) return true;
  const contents = contentsKey(program);
  key ??= earlierDrafts().find(
    (draft) => draft.program.language === program.language && contentsKey(draft.program) === contents,
  )?.key;
  return write("localStorage", key ?? newEarlierKey(), pack(program, Date.now()));
}

export function forgetEarlier(key: string): void {
  localStorage.removeItem(`esovm ${key}`);
}

/** By language: the draft as this tab last read or wrote it. If it is now another, a second tab has been at work. */
const known = new Map<Language, string | null>();

export function draftOf(language: Language): Program {
  const text = read("localStorage", `draft ${language.name}`);
  known.set(language, text);
  return unpack(text) ?? firstProgram(language);
}

export function saveDraft(program: Program): boolean {
  const { language } = program;
  const [stored, text] = [read("localStorage", `draft ${language.name}`), pack(program)];
  const another = stored !== known.get(language) && stored !== text ? unpack(stored) : undefined;
  if ((another && !keepEarlier(another)) || !write("localStorage", `draft ${language.name}`, text)) return false;
  known.set(language, text);
  return write("localStorage", "language", language.name);
}

export const linkedDraft = (hash: string): Program | undefined =>
  read("sessionStorage", "link") === hash ? unpack(read("sessionStorage", "linked")) : undefined;

/** It is an earlier draft at once, since the tab may be closed at any time. */
export function saveLinkedDraft(hash: string, program: Program): boolean {
  const key =
    (read("sessionStorage", "link") === hash ? read("sessionStorage", "linked key") : null) ?? newEarlierKey();
  write("sessionStorage", "linked key", key);
  return (
    write("sessionStorage", "linked", pack(program)) &&
    write("sessionStorage", "link", hash) &&
    keepEarlier(program, key)
  );
}

/** What was made of the link stays an earlier draft, and further edits make another. */
export const leaveLinkedDraft = (): boolean => write("sessionStorage", "linked key", newEarlierKey());

/** A link that this tab made of its own work is not someone else's program. */
export const isOwnLink = (hash: string): boolean => read("sessionStorage", "own link") === hash;
export const noteOwnLink = (hash: string): boolean => write("sessionStorage", "own link", hash);
