// The menus: what esoc --help lists, and how each form is best shown.
import examples from "#examples";

export interface Option {
  name: string;
  label: string;
  choices?: string[];
  isText?: boolean;
}

export interface Language {
  name: string;
  label: string;
  family: string;
  /** Of the manual. */
  page: string;
  extensions: string[];
  options: Option[];
  /** Its meaning is shown in the editor, so long lines are wrapped to keep that in sight. */
  hasNotes?: boolean;
}

const division = { name: "division", label: "Division", choices: ["", "trunc", "floor", "euclid"] };
const bytes = { name: "bytes", label: "Bytes" };
const stackOptions = [
  division,
  { name: "eof", label: "At end of input", isText: true },
  { name: "slide", label: "Slide", choices: ["", "strict", "clamp"] },
  bytes,
];
const fythonOptions = [{ name: "format", label: "Values", choices: ["", "char", "number"] }, division, bytes];
const fishOptions = [
  { name: "classic", label: "Classic (fish.py)" },
  { name: "golf", label: "code.golf" },
  { name: "exact-fractions", label: "Exact fractions" },
  { name: "arbitrary-jump", label: "Arbitrary jump" },
  { name: "round-values", label: "Round values" },
  bytes,
];

export const fish: Language = {
  name: "fish",
  label: "><>",
  family: "><>",
  page: "fish",
  extensions: ["fish", "fsh"],
  options: fishOptions,
};

const blanks = { family: "FFLT and Whitespace", page: "fflt", options: stackOptions };
const fython = { family: "Fython", page: "fython", options: fythonOptions };
const wordy = { family: "Wordy", page: "wordy", options: [bytes], extensions: ["wordy"], hasNotes: true };

export const languages: Language[] = [
  fish,
  { ...blanks, name: "whitespace", label: "Whitespace", extensions: ["ws", "whitespace"], hasNotes: true },
  {
    ...blanks,
    name: "whitespace-asm",
    label: "Whitespace assembly",
    extensions: ["wsa"],
    options: [
      ...stackOptions,
      { name: "semicolons", label: "; separates instructions" },
      { name: "semicolon-comments", label: "; starts comments" },
    ],
  },
  { ...blanks, name: "whitespace-stl", label: "Whitespace in letters", extensions: ["stl"], hasNotes: true },
  { ...blanks, name: "fflt", label: "FFLT", extensions: ["fflt"], hasNotes: true },
  { ...fython, name: "fython", label: "Fython", extensions: ["py", "fy"], hasNotes: true },
  { ...fython, name: "fython-asm", label: "Fython assembly", extensions: ["fya"] },
  { ...fython, name: "fython-deltas", label: "Fython deltas", extensions: ["fyd"], hasNotes: true },
  { ...wordy, name: "wordy", label: "Wordy" },
  { ...wordy, name: "wordy-prose", label: "Wordy prose" },
  { ...wordy, name: "wordy-pseudo", label: "Wordy pseudo-code" },
  { name: "moon", label: "Moon", family: "Moon", page: "moon", extensions: ["moon"], options: [bytes], hasNotes: true },
];

export const languageNamed = (name: string): Language | undefined =>
  name === "><>" ? fish : languages.find((language) => language.name === name.toLowerCase());

export function languageOfFile(name: string): Language | undefined {
  return languages.find((language) =>
    language.extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`)),
  );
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
  `program.${language.extensions[0] ?? ""}`;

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
