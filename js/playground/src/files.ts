// Opening a file.

const largestFile = 2 << 20;

/** The text as esoc would read it. Throws an error that says why not. */
export async function textOfFile(file: File): Promise<string> {
  if (file.size > largestFile) throw new Error(`it is larger than ${largestFile >> 20} MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start === "\x89EBC") throw new Error("it is bytecode, which esovm runs; open its source here");
  const encoding = start.startsWith("\xFF\xFE") ? "utf-16le" : start.startsWith("\xFE\xFF") ? "utf-16be" : "utf-8";
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    if (bytes.includes(0)) throw new Error("it is not text");
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.includes("\n") ? text.replaceAll("\r\n", "\n") : text.replaceAll("\r", "\n");
}
