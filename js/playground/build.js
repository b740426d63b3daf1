// Bundles the site. Usage: node build.js WASM_FOLDER SITE_FOLDER
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const [wasm = "", site = ""] = process.argv.slice(2);

/** @param {string} path */
const textOf = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");

/** Each program that has its expected output beside it. */
function findExamples() {
  return readdirSync("../examples").flatMap((folder) =>
    readdirSync(join("../examples", folder))
      .filter((name) => !/\.(c|in|out|err|options)$/.test(name))
      .map((name) => {
        const path = join("../examples", folder, name);
        const stem = path.replace(/\.\w+$/, "");
        return { name, code: textOf(path), input: textOf(`${stem}.in`), options: textOf(`${stem}.options`).trim() };
      }),
  );
}

rmSync(site, { recursive: true, force: true });
mkdirSync(site, { recursive: true });
writeFileSync(join(wasm, "examples.json"), JSON.stringify(findExamples()));
const common = {
  bundle: true,
  target: "es2022",
  alias: { "esovm-wasm": join(wasm, "esovm.js"), "esovm-examples": join(wasm, "examples.json") },
};
await build({ ...common, entryPoints: ["src/page.ts", "src/worker.ts", "src/style.css"], outdir: site, minify: true });
// For the tests, which run the library under Node.
await build({ ...common, entryPoints: ["src/library.ts"], outfile: join(wasm, "library.mjs"), format: "esm" });
copyFileSync("src/index.html", join(site, "index.html"));
copyFileSync(join(wasm, "esovm.wasm"), join(site, "esovm.wasm"));

const packages = Object.entries(JSON.parse(textOf("package-lock.json")).packages).filter(
  ([path, about]) => path && !about.dev,
);
const notices = packages.map(([path]) => `${path.replace("node_modules/", "")}\n\n${textOf(join(path, "LICENSE"))}`);
const xxhash = /xxHash - [^]*?SUCH DAMAGE\./.exec(textOf("/usr/include/xxhash.h"))?.[0].replace(/^ \* ?/gm, "") ?? "";
writeFileSync(join(site, "licences.txt"), [textOf("licences.txt"), xxhash, ...notices].join("\n\n----\n\n"));
