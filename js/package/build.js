// Writes the package's tarball. Usage: node build.js VERSION
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bin, bundle, licencesOf, noticesIn, root, withoutLinks } from "../tools/bundle.js";

const stage = join(bin, "npm/package");
const outdir = join(stage, "dist");
rmSync(join(bin, "npm"), { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });

await bundle({ format: "esm", outdir, entryPoints: { web: "src/index.ts", "web-worker": "src/worker.ts" } });
await bundle({
  format: "esm",
  platform: "node",
  outdir,
  entryPoints: {
    node: "src/index.ts",
    "node-worker": "src/worker.ts",
    esoc: "src/command/esoc.ts",
    esovm: "src/command/esovm.ts",
    "command-worker": "src/command/worker.ts",
  },
});
const { metafile } = await bundle({
  format: "esm",
  platform: "node",
  outdir,
  entryPoints: { "esovm-lsp": "../language-server/src/command.ts" },
  metafile: true,
  // vscode-languageserver is CommonJS.
  banner: { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' },
});
for (const name of ["wasm/esovm.wasm", "wasm/esoc-command.wasm", "wasm/esovm-command.wasm", "esovm-page.html"])
  copyFileSync(join(bin, name), join(outdir, name.replace("wasm/", "")));

execFileSync("npx", ["tsc", "--project", "tsconfig.types.json", "--outDir", join(stage, "types")], {
  stdio: "inherit",
});
for (const name of ["command", "exports.d.ts", "including.d.ts", "host.d.ts", "host-web.d.ts", "wasm.d.ts"])
  rmSync(join(stage, "types", name), { recursive: true, force: true });

const manifest = { ...JSON.parse(readFileSync("package.json", "utf8")), version: process.argv[2] };
writeFileSync(join(stage, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
writeFileSync(join(stage, "README.md"), withoutLinks(readFileSync(join(root, "docs/javascript.md"), "utf8")));
writeFileSync(
  join(stage, "licences.txt"),
  licencesOf(
    "the .wasm files and esovm-page.html, and vscode-languageserver is inside esovm-lsp.js",
    noticesIn(metafile),
  ),
);
execFileSync("npm", ["pack", "--silent", "--pack-destination", ".."], { cwd: stage });
