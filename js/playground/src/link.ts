// Links: #lang=fish&code=…&input=…&stack=…&options=…, or for a long one #z= and all that deflated, in base64url.
import { type Language, type Program, languageNamed } from "./languages";

const longestPlain = 1500;
const largestInflated = 2 << 20;

async function pump(
  bytes: Uint8Array<ArrayBuffer>,
  through: CompressionStream | DecompressionStream,
): Promise<Uint8Array<ArrayBuffer>> {
  const reader = new Blob([bytes]).stream().pipeThrough(through).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0, next; !(next = await reader.read()).done;) {
    size += next.value.length;
    if (size > 3 * largestInflated) throw new RangeError("its program is too large");
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** Chat programs end a link at some characters that encodeURIComponent leaves. */
function encode(text: string): string {
  const whole = new TextDecoder("utf-8", { ignoreBOM: true }).decode(new TextEncoder().encode(text));
  return encodeURIComponent(whole).replace(
    /[!'()*~]|\.$/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export async function hashOf(program: Program): Promise<string> {
  const { language, code, input, stack, options } = program;
  const plain = Object.entries({ lang: language.name, code, input, stack, options: options.join(" ") })
    .filter(([key, value]) => value || key === "code")
    .map(([key, value]) => `${key}=${encode(value)}`)
    .join("&");
  if (plain.length <= longestPlain) return `#${plain}`;
  const packed = await pump(new TextEncoder().encode(plain), new CompressionStream("deflate"));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return `#z=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpack(base64: string): Promise<string> {
  try {
    const bytes = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
    return new TextDecoder().decode(await pump(bytes, new DecompressionStream("deflate")));
  } catch (error) {
    throw error instanceof RangeError ? error : new Error("it is cut short, or was changed");
  }
}

/** A + is a plus, as ><> needs. Fields that it does not know are for later releases. */
function fieldsOf(text: string): Map<string, string> {
  try {
    return new Map(
      text.split("&").map((field) => {
        const [key = "", ...value] = field.split("=");
        return [key, decodeURIComponent(value.join("="))];
      }),
    );
  } catch {
    throw new Error("it has a % that is cut short, or stands for no character");
  }
}

/** As the page's controls have it. They would drop a value that they do not know. */
function checkedOption({ label, options }: Language, word: string): string {
  const [, name, value] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  const option = options.find((one) => one.name === name);
  const choice = option?.choices?.find((one) => one === value?.toLowerCase());
  if (!option || (option.choices ? !choice : option.argument ? !value : value !== undefined))
    throw new Error(`${label} has no option “${word.slice(0, 40)}”`);
  return choice ? `${option.name}=${choice}` : word;
}

/** Throws an error that says what is wrong with it. */
export async function programOf(hash: string): Promise<Program> {
  const outer = fieldsOf(hash.slice(1));
  const packed = outer.get("z");
  const fields = packed === undefined ? outer : fieldsOf(await unpack(packed));
  const [name, code] = [fields.get("lang"), fields.get("code")];
  if (name === undefined || code === undefined) throw new Error("it does not name a language and a program");
  const language = languageNamed(name);
  if (!language) throw new Error(`there is no language “${name.slice(0, 40)}”`);
  if (code.length > largestInflated) throw new Error("its program is too large");
  const options = (fields.get("options") ?? "")
    .split(" ")
    .filter(Boolean)
    .map((word) => checkedOption(language, word));
  return { language, code, input: fields.get("input") ?? "", stack: fields.get("stack") ?? "", options };
}
