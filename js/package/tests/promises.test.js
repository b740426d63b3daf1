// The package keeps every name, type and behaviour that it was released with.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { assertKept, promised, releases } from "../../tools/frozen.js";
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

test("a program written against each release passes the type checker, and prints the same", () => {
  const client = join(project, "client.ts");
  const settings = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] };
  for (const release of releases) {
    copyFileSync(join(release, "client.ts"), client);
    const program = ts.createProgram([client], settings);
    const faults = ts.getPreEmitDiagnostics(program);
    assert.deepEqual(
      faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")),
      [],
    );
    program.emit();
    const printed = execFileSync(process.execPath, [join(project, "client.js")], { encoding: "utf8" });
    assert.equal(printed, readFileSync(join(release, "client.out"), "utf8"));
  }
});

test("the library still takes each release's options", async () => {
  const library = await esovm.load();
  for (const [language, ...options] of promised("compile.txt").map((line) => line.split(" ")))
    assert.equal(
      library.compile(language, language === "fish" ? ";" : "", { options }).status,
      "ok",
      options.join(" "),
    );
});
