#!/usr/bin/env node
// esovm-lsp: the language server, on standard input and output.
import { readFile, realpath, stat } from "node:fs/promises";
import { sep } from "node:path";
import { fileURLToPath } from "node:url";
import { load } from "esovm";
import { createConnection } from "vscode-languageserver/node";
import { type FileReader, largestFile } from "./includes";
import { serve } from "./server";

const usage =
  "Usage: esovm-lsp --stdio\nA language server for FFLT, Whitespace, ><>, Fython, Wordy and Moon, for an editor to start.";

const read: FileReader = async (uri, folders) => {
  const path = await realpath(fileURLToPath(uri)).catch(() => undefined);
  if (!path) return undefined;
  const roots = await Promise.all(folders.map((folder) => realpath(fileURLToPath(folder)).catch(() => undefined)));
  const status = await stat(path);
  const isAllowed = roots.some((root) => root && path.startsWith(root.endsWith(sep) ? root : root + sep));
  return isAllowed && status.isFile() && status.size <= largestFile ? readFile(path) : undefined;
};

const words = process.argv.slice(2);
const library = await load();
if (words.includes("--stdio")) {
  serve(createConnection(process.stdin, process.stdout), library, read);
} else if (words.includes("--version")) {
  console.log(`esovm-lsp ${library.version}`);
} else if (words.includes("--help")) {
  console.log(usage);
} else {
  console.error(usage);
  process.exitCode = 2;
}
