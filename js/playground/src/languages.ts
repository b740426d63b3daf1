// Languages, programs and examples.
import examples from "#examples";
import languages from "#languages";
import type { Language } from "esovm";

export { type Language, languages };

export const languageNamed = (name: string): Language | undefined =>
  languages.find((language) => language.name === name.toLowerCase() || language.label === name);

export function languageOfFile(name: string): Language | undefined {
  return languages.find((language) => language.extensions.some((extension) => name.toLowerCase().endsWith(extension)));
}

/** All that a link holds, and the name of the file that it came from. */
export interface Program {
  language: Language;
  code: string;
  input: string;
  stack: string;
  options: string[];
  name?: string;
  /** For an .ebc file that was opened, which has no code. */
  bytecode?: Uint8Array<ArrayBuffer>;
}

/** An example's name lasts only while its text does. */
export const fileName = ({ name, language, code }: Program): string =>
  name ??
  examplesOf(language).find((example) => example.code === code)?.title ??
  `program${language.extensions[0] ?? languageNamed(language.family)?.extensions[0] ?? ""}`;

export function examplesOf(language: Language): (Program & { title: string })[] {
  return examples.flatMap(({ name, code, input, options }) => {
    const own = languageOfFile(name);
    return own?.family === language.family
      ? [{ language: own, title: name, code, input, stack: "", options: options.split(" ").filter(Boolean) }]
      : [];
  });
}

/** Those that show best what the page can do. */
const firstExamples: Record<string, string> = {
  fish: "fizzbuzz.fish",
  fython: "mean.py",
  wordy: "initial.wordy",
  "wordy-prose": "hello.wordy",
  "wordy-pseudo": "fizzbuzz.wordy",
  moon: "root.moon",
};

export function firstProgram(language: Language): Program {
  const wanted = firstExamples[language.name];
  const example = examplesOf(language).find((one) => (wanted ? one.title === wanted : one.language === language));
  return { code: "", input: "", stack: "", options: [], ...example, language };
}

/** All that a person can type or choose. */
export const contentsKey = ({ code, input, stack, options }: Program): string =>
  JSON.stringify([code, input.replace(/\r\n?/g, "\n"), stack, options.toSorted()]);

/** Whether none of it is the user's own. */
export function isPristine(program: Program): boolean {
  const key = contentsKey(program);
  return (
    !(program.code || program.input || program.stack) ||
    examplesOf(program.language).some((example) => contentsKey(example) === key)
  );
}
