// Drafts: one for each language, and apart from those, one for the link that this tab has open.
import { type Language, type Program, fish, firstProgram, languageNamed } from "./languages";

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

const pack = (program: Program): string => JSON.stringify({ ...program, language: program.language.name });

function unpack(text: string | null): Program | undefined {
  try {
    const {
      language: name,
      code,
      input,
      stack,
      options,
      name: file,
    } = JSON.parse(text ?? "") as Record<string, unknown>;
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

export const lastLanguage = (): Language => languageNamed(read("localStorage", "language") ?? "") ?? fish;

export const draftOf = (language: Language): Program =>
  unpack(read("localStorage", `draft ${language.name}`)) ?? firstProgram(language);

export const saveDraft = (program: Program): boolean =>
  write("localStorage", `draft ${program.language.name}`, pack(program)) &&
  write("localStorage", "language", program.language.name);

export const linkedDraft = (hash: string): Program | undefined =>
  read("sessionStorage", "link") === hash ? unpack(read("sessionStorage", "linked")) : undefined;

export const saveLinkedDraft = (hash: string, program: Program): boolean =>
  write("sessionStorage", "linked", pack(program)) && write("sessionStorage", "link", hash);

/** A link that this tab made of its own work is not someone else's program. */
export const isOwnLink = (hash: string): boolean => read("sessionStorage", "own link") === hash;
export const noteOwnLink = (hash: string): boolean => write("sessionStorage", "own link", hash);
