// What build.js puts in the place of these names.

declare module "#examples" {
  const examples: { name: string; code: string; input: string; options: string }[];
  export default examples;
}

declare module "#languages" {
  const languages: import("esovm").Language[];
  export default languages;
}

declare module "#embedded" {
  /** The text of worker.js, and esovm.wasm with gzip and in base64. */
  const embedded: { worker: string; wasm: string };
  export default embedded;
}

declare module "#release" {
  /** The site's files, and a hash of them all. */
  const release: { hash: string; files: string[] };
  export default release;
}
