// Included files as they were last read. In VS Code a read takes several milliseconds, so a key does not wait for one.
// Not every editor reports a change on the disk, so the files are read again whenever the typing pauses.
import type { Bytes } from "esovm";
import { type FileReader, canonical } from "./includes";

const pauseMilliseconds = 250;

interface Entry {
  uri: string;
  folders: string[];
  contents: Promise<Bytes | undefined>;
}

function isSame(one: Bytes | undefined, other: Bytes | undefined): boolean {
  if (typeof one !== "object" || typeof other !== "object") return one === other;
  return one.length === other.length && one.every((byte, index) => byte === other[index]);
}

export class Disk {
  /** By the URI and the folders, since those decide whether it may be read. */
  private readonly entries = new Map<string, Entry>();
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly readFile: FileReader,
    private readonly isInUse: (uri: string) => boolean,
    private readonly onChange: (uri: string) => void,
  ) {}

  readonly read: FileReader = (uri, folders) => {
    const key = JSON.stringify([uri, folders]);
    const entry = this.entries.get(key) ?? { uri, folders, contents: this.load(uri, folders) };
    this.entries.set(key, entry);
    return entry.contents;
  };

  forget(uri: string): void {
    const name = canonical(uri);
    for (const [key, entry] of this.entries) if (entry.uri === name) this.entries.delete(key);
  }

  reviewAfterPause(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.review(), pauseMilliseconds);
  }

  private load(uri: string, folders: string[]): Promise<Bytes | undefined> {
    return this.readFile(uri, folders).catch(() => undefined);
  }

  /** One file at a time, and only until the next key, so that no answer queues behind the reads. */
  private async review(): Promise<void> {
    const { timer } = this;
    const changed: string[] = [];
    for (const [key, { uri, folders, contents }] of this.entries) {
      if (this.timer !== timer) break;
      if (!this.isInUse(uri)) this.entries.delete(key);
      else if (!isSame(await contents, await this.load(uri, folders))) changed.push(uri);
    }
    changed.forEach(this.onChange);
  }
}
