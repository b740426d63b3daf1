// Messages as JSON. A file's colours may be half a million numbers, so they are written straight from their typed array.
// Making a plain array of them for JSON.stringify would take longer than finding them did.
import type { Message } from "vscode-languageserver";

const [zero, comma] = [0x30, 0x2c];
const mostDigits = 10;

/** None may be negative. It writes backwards, since a number's last digit is found first. */
function withCommas(numbers: Int32Array): Uint8Array {
  const bytes = Buffer.allocUnsafe(numbers.length * (mostDigits + 1));
  let start = bytes.length | 0;
  for (let index = (numbers.length | 0) - 1; index >= 0; index--) {
    let rest = numbers[index] ?? 0;
    bytes[--start] = comma;
    for (; rest > 9; rest = (rest / 10) | 0) bytes[--start] = zero + (rest % 10);
    bytes[--start] = zero + rest;
  }
  return bytes.subarray(start, -1);
}

export function encode(message: Message): Uint8Array {
  const { result } = message as { result?: { data?: unknown; edits?: { data?: unknown }[] } | null };
  const data = result?.data ?? result?.edits?.[0]?.data;
  if (!(data instanceof Int32Array)) return Buffer.from(JSON.stringify(message));
  const json = JSON.stringify(message, (_key, value: unknown) => (value === data ? [] : value));
  const gap = json.lastIndexOf('"data":[]') + '"data":['.length;
  return Buffer.concat([Buffer.from(json.slice(0, gap)), withCommas(data), Buffer.from(json.slice(gap))]);
}
