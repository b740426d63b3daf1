// Compiles with `include`, which looks where esoc does and is confined as esoc is. Files are named by their URIs.
import type { Bytes, CompileSettings, Compiled, Includer, Library } from "esovm";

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

/** Editors differ in what they escape, and in the case of a drive's letter. */
export const canonical = (uri: string): string =>
  uri
    .replace(/(%[0-9a-f]{2})+|[^\w/%.~-]/giu, (part) => {
      try {
        return encodeURIComponent(decodeURIComponent(part)).replaceAll("%3A", ":");
      } catch {
        return part;
      }
    })
    .replace(/(?<=^file:\/\/\/)[A-Z](?=:)/, (drive) => drive.toLowerCase());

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

/**
 * The files that one version of a source includes. The library cannot wait for a read, so a file that has not come is taken
 * as empty, and the source is compiled again once all such files have. Those that are `expected` are read at the start.
 */
export class Includes {
  /** Every file that the last compilation looked for, found or not. */
  readonly sought = new Set<string>();
  private readonly reads = new Map<string, Promise<void>>();
  private readonly contents = new Map<string, Bytes | undefined>();
  private readonly own: string;
  private readonly folders: string[];

  constructor(
    private readonly source: Source,
    private readonly read: FileReader,
    expected: Iterable<string>,
  ) {
    this.own = canonical(source.uri);
    this.folders = [folderOf(this.own), ...source.includeFolders].filter((folder) => folder.includes("/"));
    for (const uri of expected) if (this.allows(uri)) this.fetch(uri);
  }

  /** Each file that has been read or is being read, so that a change to it outdates this. */
  get watched(): string[] {
    return [...this.reads.keys()];
  }

  watches(uri: string): boolean {
    return this.reads.has(canonical(uri));
  }

  contentsOf(uri: string): Bytes | undefined {
    return this.sought.has(uri) ? this.contents.get(uri) : undefined;
  }

  async compile(library: Library, settings: CompileSettings): Promise<Compiled> {
    const { language, text } = this.source;
    const options = [...this.source.options, ...(settings.options ?? [])];
    for (;;) {
      await Promise.all(this.reads.values());
      this.sought.clear();
      const compiled = library.compile(language, text, {
        ...settings,
        options,
        include: this.find,
        maxMemory: 256 << 20,
      });
      if (this.contents.size === this.reads.size) return compiled;
    }
  }

  private allows(uri: string): boolean {
    return this.folders.some((folder) => uri.startsWith(folder));
  }

  private fetch(uri: string): void {
    if (this.reads.has(uri)) return;
    const reading = this.read(uri, this.folders).catch(() => undefined);
    this.reads.set(
      uri,
      reading.then((contents) => void this.contents.set(uri, contents)),
    );
  }

  private readonly find: Includer = (from, path) => {
    const starts = [folderOf(this.own), folderOf(from || this.own), ...this.source.includeFolders];
    const places = /^[/\\]|:/.test(path) ? [] : starts.flatMap((folder) => joined(folder, path) ?? []);
    const allowed = places.filter((uri) => this.allows(uri));
    // A file that names itself means a later namesake.
    for (const uri of allowed.filter((uri) => uri !== (from || this.own))) {
      if (uri === this.own) return { name: "", contents: "" };
      this.sought.add(uri);
      this.fetch(uri);
      const contents = this.contents.has(uri) ? this.contents.get(uri) : "";
      if (contents !== undefined) return { name: uri, contents };
    }
    if (allowed.includes(from || this.own)) return "the includes go round in a loop";
    return `${allowed.length ? "there is no such file in" : "it is outside"} the source's folder and those of the setting includeFolders`;
  };
}
