// What the builds of the workspace share.
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const bin = process.env.BIN ?? join(root, "build");

/**
 * Bundles with Emscripten's code, and with the package's host for the platform.
 * @param {import("esbuild").BuildOptions} options
 */
export function bundle({ alias, ...options }) {
  /** @type {Record<string, string | undefined>} */
  const places = {
    "#host": join(root, `js/package/src/host-${options.platform === "node" ? "node" : "web"}.ts`),
    "#library": join(bin, "wasm/esovm.js"),
    "#esoc": join(bin, "wasm/esoc-command.js"),
    "#esovm": join(bin, "wasm/esovm-command.js"),
    "#languages": join(bin, "wasm/languages.json"),
    ...alias,
  };
  /** @type {import("esbuild").Plugin} */
  const generated = {
    name: "generated",
    setup: (builder) => builder.onResolve({ filter: /^#/ }, ({ path }) => ({ path: places[path] })),
  };
  return build({ bundle: true, target: "es2022", plugins: [generated], minifyWhitespace: true, ...options });
}

/**
 * The licence files of the packages that are in a bundle.
 * @param {import("esbuild").Metafile | undefined} metafile
 */
export function noticesIn(metafile) {
  const folders = Object.keys(metafile?.inputs ?? {}).flatMap(
    (path) => /^[^(]*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => join(folder, name)),
  );
}

/**
 * The notices for something that holds our WebAssembly.
 * @param {string} what
 * @param {string[]} more The licence files of other parts.
 */
export const licencesOf = (what, more = []) =>
  execFileSync(join(root, "packaging/licences.sh"), [what, join(root, "packaging/emscripten-notice.txt"), ...more], {
    encoding: "utf8",
  });

/**
 * For a page of the manual that goes without the others.
 * @param {string} markdown
 */
export const withoutLinks = (markdown) => markdown.replace(/^!\[.*\n\n/gm, "").replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");

/**
 * Asks the library for its languages, and saves them for "#languages", since a client needs them before it has loaded it.
 * Bytecode's own assembly has no reference, and is left out.
 */
export async function describeLanguages() {
  const outfile = join(bin, "wasm/library.mjs");
  await bundle({ entryPoints: [join(root, "js/package/src/index.ts")], format: "esm", platform: "node", outfile });
  /** @type {typeof import("esovm")} */
  const { load } = await import(pathToFileURL(outfile).href);
  const library = await load();
  const languages = library.languages.filter(({ legend }) => legend);
  writeFileSync(join(bin, "wasm/languages.json"), JSON.stringify(languages));
  return { version: library.version, languages };
}
