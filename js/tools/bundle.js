// What the builds of the workspace share.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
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
