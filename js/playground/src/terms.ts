// The library's messages name esoc's flags. The page has controls for those.
import type { Diagnostic } from "esovm";
import { languageNamed, languages } from "./languages";

const options = new Map(languages.flatMap((language) => language.options).map(({ name, label }) => [name, label]));

function describeLanguages(whole: string, ...names: (string | undefined)[]): string {
  const labels = names.slice(0, 2).flatMap((name) => (name && languageNamed(name)?.label) ?? []);
  return labels.length ? `the language “${labels.join("” or “")}”` : whole;
}

function describeOption(whole: string, name: string, value?: string): string {
  const label = options.get(`--${name}`);
  return label ? `the option “${label}”${value ? ` set to ${value}` : ""}` : whole;
}

/** A flag in quotes is the program's own text. */
export const inPageTerms = (diagnostic: Diagnostic): Diagnostic => ({
  ...diagnostic,
  message: diagnostic.message
    .replace(/--lang=([\w-]+)(?: or (wordy-\w+))?/g, describeLanguages)
    .replace(/(?<=^|[ (])(?:esoc )?--([a-z-]+)(?:=(\w+))?/g, describeOption),
});
