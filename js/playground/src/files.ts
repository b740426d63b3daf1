// Opening a file, and making a page of one.
import { decodeSource } from "../../shared/src/decode";

const largestFile = 2 << 20;
const largestBytecode = 64 << 20;

/** Bytecode, or the text as esoc would read it. Throws an error that says why not. */
export async function contentsOf(file: File): Promise<string | Uint8Array<ArrayBuffer>> {
  const start = String.fromCharCode(...new Uint8Array(await file.slice(0, 4).arrayBuffer()));
  const isBytecode = start === "\x89EBC" || /\.ebc$/i.test(file.name);
  const largest = isBytecode ? largestBytecode : largestFile;
  if (file.size > largest) throw new Error(`it is larger than ${largest >> 20} MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (isBytecode) return bytes;
  const text = decodeSource(bytes);
  if (text === undefined) throw new Error("it is not text");
  return text.includes("\n") ? text.replaceAll("\r\n", "\n") : text.replaceAll("\r", "\n");
}

function base64Of(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** What `esoc --emit=html` writes. */
export async function pageFor(name: string, bytecode: Uint8Array): Promise<Blob> {
  const response = await fetch("esovm-page.html");
  if (!response.ok) throw new Error(`esovm-page.html could not be loaded (${response.status})`);
  const program = `${base64Of(new TextEncoder().encode(name))} ${base64Of(bytecode)}`;
  return new Blob([await response.blob(), `<script type="text/plain" id="program">${program}</script>\n`]);
}
