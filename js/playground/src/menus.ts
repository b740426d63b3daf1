// The menus that depend on the language.
import type { LanguageOption } from "esovm";
import { element, make, part } from "./dom";
import { type Language, type Program, examplesOf, languages } from "./languages";

export const languageMenu = element("language", HTMLSelectElement);
export const exampleMenu = element("examples", HTMLSelectElement);
export const convertMenu = element("convert", HTMLSelectElement);

for (const family of new Set(languages.map((language) => language.family))) {
  const forms = languages
    .filter((language) => language.family === family)
    .map(({ label, name }) => new Option(label, name));
  const group = make("optgroup", "", ...forms);
  group.label = forms.flatMap(({ text }) => (text.includes(" ") ? [] : text)).join(" and ");
  languageMenu.append(...(forms.length > 1 ? [group] : forms));
}

function controlFor(option: LanguageOption, words: string[]): HTMLElement {
  const word = words.find((given) => given.split("=")[0] === option.name);
  const control = option.choices
    ? make("select", "", ...["", ...option.choices].map((choice) => new Option(choice || "usual", choice)))
    : make("input", "");
  control.name = option.name.slice(2);
  control.value = word?.split("=")[1] ?? "";
  if (control instanceof HTMLInputElement) {
    if (option.argument) control.placeholder = "error";
    else Object.assign(control, { type: "checkbox", checked: word !== undefined });
  }
  return option.argument ? make("label", "", option.label, control) : make("label", "", control, option.label);
}

export function chosenOptions(): string[] {
  return [...part("options").querySelectorAll<HTMLInputElement>("input, select")].flatMap(
    ({ type, name, checked, value }) => {
      if (type === "checkbox") return checked ? [`--${name}`] : [];
      return value.trim() ? [`--${name}=${value.replaceAll(" ", "")}`] : [];
    },
  );
}

const formsOf = (language: Language): Language[] =>
  languages.filter((other) => other.family === language.family && other !== language && other.style !== "either");

export function showMenus({ language, options, code }: Program): void {
  languageMenu.value = language.name;
  exampleMenu.replaceChildren(
    new Option("Examples…", ""),
    ...examplesOf(language).map((example) => new Option(example.title, example.title, false, example.code === code)),
  );
  convertMenu.replaceChildren(
    new Option("Convert…", ""),
    ...formsOf(language).map(({ label, name }) => new Option(label, name)),
  );
  convertMenu.hidden = convertMenu.length === 1;
  part("options").replaceChildren(...language.options.map((option) => controlFor(option, options)));
  part("tab-key").hidden = part("type-tab").hidden = !["blanks", "indented"].includes(language.style);
}
