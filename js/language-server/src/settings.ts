// From what the editor says to what the library takes.
import type { Language } from "esovm";
import { settingOf } from "../../shared/src/settings.js";
import { canonical, folderOf, joined } from "./includes";

export type Settings = Record<string, unknown>;

/** VS Code's IDs have a prefix, since "fish" is the shell's there. */
export function languageOf(languages: Language[], id: string, uri: string): Language | undefined {
  const name = id.toLowerCase().replace(/^esovm-/, "");
  return (
    languages.find((language) => language.name === name || language.label === id) ??
    languages.find(({ extensions }) => extensions.some((extension) => uri.toLowerCase().endsWith(extension)))
  );
}

/** Each language takes only the settings that apply to it. */
export const optionsOf = ({ options }: Language, settings: Settings): string[] =>
  options.flatMap(({ name, argument }) => {
    const value = settings[settingOf(name)];
    if (!argument) return value === true ? name : [];
    return (typeof value === "string" && value) || typeof value === "number" ? `${name}=${value}` : [];
  });

/** A relative one starts from the workspace's folder, or if there is none from the source's. */
export function includeFoldersOf({ includeFolders }: Settings, workspace: string[], uri: string): string[] {
  const own = canonical(uri);
  const base =
    workspace.map((folder) => canonical(folder).replace(/\/?$/, "/")).find((folder) => own.startsWith(folder)) ??
    folderOf(own);
  return (Array.isArray(includeFolders) ? includeFolders : []).flatMap((path: unknown) => {
    if (typeof path !== "string") return [];
    const start = /^[/\\]|^[a-z]:/i.test(path) ? (/^[^:]*:(\/\/[^/]*)?\//.exec(base)?.[0] ?? base) : base;
    return joined(start, path)?.concat("/") ?? [];
  });
}
