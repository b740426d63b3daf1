// Opening a file, and making a page of one.

const largestFile = 2 << 20;
const largestBytecode = 64 << 20;

/** Throws an error if it is too large. */
export async function contentsOf(file: File): Promise<{ bytes: Uint8Array<ArrayBuffer>; isBytecode: boolean }> {
  const start = String.fromCharCode(...new Uint8Array(await file.slice(0, 4).arrayBuffer()));
  const isBytecode = start === "\x89EBC" || /\.ebc$/i.test(file.name);
  const largest = isBytecode ? largestBytecode : largestFile;
  if (file.size > largest) throw new Error(`it is larger than ${largest >> 20} MiB`);
  return { bytes: new Uint8Array(await file.arrayBuffer()), isBytecode };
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
