// Bundles the site, and the template of `esoc --emit=html`.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { bin, bundle, describeLanguages, licencesOf, noticesIn, root } from "../tools/bundle.js";
import { buildManual } from "./manual.js";

const [wasm, site] = [join(bin, "wasm"), join(bin, "playground")];

/** @param {string} path */
const textOf = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");

/** Each program that has its expected output beside it. */
function findExamples() {
  return readdirSync(join(root, "examples")).flatMap((folder) =>
    readdirSync(join(root, "examples", folder))
      .filter((name) => !/\.(in|out|err|options)$/.test(name))
      .filter((name) => existsSync(join(root, "examples", folder, name.replace(/\w+$/, "out"))))
      .map((name) => {
        const path = join(root, "examples", folder, name);
        const stem = path.replace(/\.\w+$/, "");
        return { name, code: textOf(path), input: textOf(`${stem}.in`), options: textOf(`${stem}.options`).trim() };
      }),
  );
}

// These are plain scripts, so the package finds esovm.wasm from the worker's address.
const common = {
  minify: true,
  define: { "import.meta.url": "location.href" },
  alias: {
    "#examples": join(wasm, "examples.json"),
    "#embedded": join(wasm, "embedded.json"),
    "#release": join(wasm, "release.json"),
  },
};

async function buildSite() {
  rmSync(site, { recursive: true, force: true });
  mkdirSync(site, { recursive: true });
  writeFileSync(common.alias["#examples"], JSON.stringify(findExamples()));
  const { metafile } = await bundle({
    ...common,
    entryPoints: ["src/page.ts", "src/worker.ts", "src/style.css"],
    outdir: site,
    metafile: true,
  });
  writeFileSync(
    join(site, "index.html"),
    textOf("src/index.html").replace("<!-- CONSOLE -->", textOf("src/console.html")),
  );
  copyFileSync(join(wasm, "esovm.wasm"), join(site, "esovm.wasm"));
  writeFileSync(
    join(site, "licences.txt"),
    licencesOf("esovm.wasm, and CodeMirror is inside page.js", noticesIn(metafile)),
  );
}

async function buildTemplate() {
  const embedded = {
    worker: textOf(join(site, "worker.js")),
    wasm: gzipSync(readFileSync(join(wasm, "esovm.wasm")), { level: 9 }).toString("base64"),
  };
  writeFileSync(common.alias["#embedded"], JSON.stringify(embedded));
  const script =
    (await bundle({ ...common, entryPoints: ["src/single.ts"], write: false })).outputFiles?.[0]?.text ?? "";
  /** @type {Record<string, string>} */
  const parts = {
    SCRIPT_HASH: `sha256-${createHash("sha256").update(script).digest("base64")}`,
    "<!-- STYLE -->": `<style>${textOf(join(site, "style.css"))}</style>`,
    "<!-- CONSOLE -->": textOf("src/console.html"),
    "<!-- LICENCES -->": licencesOf("this page").replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    "<!-- SCRIPT -->": `<script>${script}</script>`,
  };
  const page = textOf("src/single.html").replace(/SCRIPT_HASH|<!-- [A-Z]+ -->/g, (name) => parts[name] ?? name);
  for (const folder of [bin, site]) writeFileSync(join(folder, "esovm-page.html"), page);
}

/** Its text changes with any file of the site, which is how a browser learns of a new release. */
async function buildServiceWorker() {
  const files = readdirSync(site);
  const hash = files
    .reduce((sum, file) => sum.update(readFileSync(join(site, file))), createHash("sha256"))
    .digest("hex");
  writeFileSync(common.alias["#release"], JSON.stringify({ hash, files }));
  await bundle({ ...common, entryPoints: ["src/offline.ts"], outdir: site });
}

await describeLanguages();
await buildSite();
await buildTemplate();
buildManual(site);
await buildServiceWorker();
