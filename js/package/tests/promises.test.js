// The package keeps every name that it was released with.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { assertKept, promised } from "../../tools/frozen.js";
import { esovm, project } from "./installed.js";

const folder = join(project, "node_modules/esovm");

/** Each exported type, with its members or the texts that it may be. */
function declared() {
  const entry = join(folder, "types/index.d.ts");
  const program = ts.createProgram([entry], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const partsOf = (type) => {
    if (type.isUnion()) return type.types.flatMap(partsOf);
    if (type.isStringLiteral()) return JSON.stringify(type.value);
    return type
      .getProperties()
      .filter(
        ({ name, declarations }) => name[0] !== "#" && declarations[0].getSourceFile().fileName.startsWith(folder),
      )
      .map(({ name }) => name);
  };
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .flatMap((symbol) => [
      `declares ${symbol.name}`,
      ...partsOf(checker.getDeclaredTypeOfSymbol(symbol)).map((part) => `${symbol.name} has ${part}`),
    ]);
}

test("each release's commands, exports and types are still there", () => {
  const { bin, exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  assertKept("npm.txt", [
    ...Object.keys(bin).map((name) => `command ${name}`),
    ...Object.keys(exports).map((path) => `path ${path}`),
    ...Object.keys(esovm).map((name) => `exports ${name}`),
    ...declared(),
  ]);
});

test("the library still takes each release's options", async () => {
  const library = await esovm.load();
  for (const [language, ...options] of promised("compile.txt").map((line) => line.split(" ")))
    assert.equal(library.compile(language, "", { options }).status, "ok", options.join(" "));
});
