// A source's bytes, in the encodings that the library reads.

/** Undefined if they are no text. */
export function decodeSource(bytes: Uint8Array): string | undefined {
  const mark = String.fromCharCode(...bytes.subarray(0, 2));
  const encoding = mark === "\xFF\xFE" ? "utf-16le" : mark === "\xFE\xFF" ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    return bytes.includes(0) ? undefined : new TextDecoder("windows-1252").decode(bytes);
  }
}
