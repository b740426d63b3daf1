// Writes the extension's .vsix.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { bin, bundle, describeLanguages, licencesOf, noticesIn, root, withoutLinks } from "../tools/bundle.js";
import { manifestOf } from "./manifest.js";

const stage = join(bin, "vscode");
const outdir = join(stage, "dist");
rmSync(stage, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });

const manifest = manifestOf(await describeLanguages());
// All of it is built for a browser. The desktop differs only in how it starts a thread.
const { metafile } = await bundle({
  entryPoints: ["src/desktop.ts", "src/web.ts", "src/worker.ts"],
  format: "cjs",
  external: ["vscode", "node:worker_threads"],
  define: { "import.meta.url": '""' },
  minify: true,
  metafile: true,
  outdir,
});
copyFileSync(join(bin, "wasm/esovm.wasm"), join(outdir, "esovm.wasm"));

writeFileSync(join(stage, "package.json"), JSON.stringify(manifest, null, 2));
writeFileSync(join(stage, "README.md"), withoutLinks(readFileSync(join(root, "docs/editors.md"), "utf8")));
writeFileSync(
  join(stage, "LICENSE.txt"),
  licencesOf("esovm.wasm, and the packages below are inside the scripts", noticesIn(metafile)),
);
await createVSIX({
  cwd: stage,
  packagePath: join(bin, `esovm-${manifest.version}.vsix`),
  dependencies: false,
  allowMissingRepository: true,
});
