// Compiles with `include`, which looks where esoc does and is confined as esoc is. Files are named by their URIs.
import type { Bytes, CompileSettings, Includer, Library, Packed } from "esovm";

export const largestFile = 4 << 20;

/** Gives nothing for a file that is missing, or that a link takes outside the folders. */
export type FileReader = (uri: string, folders: string[]) => Promise<Bytes | undefined>;

export interface Source {
  uri: string;
  language: string;
  text: string;
  options: string[];
  /** URIs, each of which ends in a slash. */
  includeFolders: string[];
}

/** Editors differ in what they escape. */
export const canonical = (uri: string): string =>
  uri.replace(/(%[0-9a-f]{2})+|[^\w/%.~-]/giu, (part) => {
    try {
      return encodeURIComponent(decodeURIComponent(part)).replaceAll("%3A", ":");
    } catch {
      return part;
    }
  });

/** Undefined if it is no path beneath the scheme and the host. */
export function joined(folder: string, path: string): string | undefined {
  const [, origin = "", rest = ""] = /^([^:]*:(?:\/\/[^/]*)?)(.*)$/.exec(folder) ?? [];
  const parts = rest.split("/").slice(0, -1);
  for (const part of path.split(/[/\\]/)) {
    if (part === ".." && parts.length < 2) return undefined;
    if (part === "..") parts.pop();
    else if (part && part !== ".") parts.push(encodeURIComponent(part));
  }
  return canonical(origin + parts.join("/"));
}

export const folderOf = (uri: string): string => uri.slice(0, uri.lastIndexOf("/") + 1);

/** `contents` has every file that was looked for, found or not. The library cannot wait, so it compiles again after each read. */
export async function compileIncluding(
  library: Library,
  source: Source,
  settings: CompileSettings,
  read: FileReader,
  contents: Map<string, Bytes | undefined>,
): Promise<Packed> {
  const own = canonical(source.uri);
  const folders = [folderOf(own), ...source.includeFolders].filter((folder) => folder.includes("/"));
  for (;;) {
    const wanted: string[] = [];
    const include: Includer = (from, path) => {
      const places = /^[/\\]|:/.test(path)
        ? []
        : [folderOf(own), folderOf(from || own), ...source.includeFolders].flatMap(
            (folder) => joined(folder, path) ?? [],
          );
      const allowed = places.filter((uri) => folders.some((folder) => uri.startsWith(folder)));
      for (const uri of allowed) {
        if (uri === own) return { name: "", contents: "" };
        if (!contents.has(uri)) {
          wanted.push(uri);
          return "it has yet to be read";
        }
        const found = contents.get(uri);
        if (found !== undefined) return { name: uri, contents: found };
      }
      return `${allowed.length ? "there is no such file in" : "it is outside"} the source's folder and those of the setting includeFolders`;
    };
    const options = [...source.options, ...(settings.options ?? [])];
    const compiled = library.compilePacked(source.language, source.text, {
      ...settings,
      options,
      include,
      maxMemory: 256 << 20,
    });
    if (!wanted.length) return compiled;
    for (const uri of wanted) contents.set(uri, await read(uri, folders).catch(() => undefined));
  }
}
