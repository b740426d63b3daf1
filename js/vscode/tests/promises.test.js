// The extension keeps every name that a user's settings, keys or launch file may hold. The server reads the same settings.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertKept } from "../../tools/frozen.js";
import { extension } from "./unpacked.js";

test("each release's settings, commands and language IDs are still there", () => {
  const { publisher, name, contributes } = JSON.parse(readFileSync(join(extension, "package.json"), "utf8"));
  assertKept("editors.txt", [
    `extension ${publisher}.${name}`,
    ...Object.entries(contributes.configuration.properties).map(
      ([key, setting]) => `setting ${key} ${setting.type} ${JSON.stringify(setting.default)}`,
    ),
    ...contributes.commands.map(({ command }) => `command ${command}`),
    ...contributes.languages.map(({ id }) => `language ${id}`),
    ...contributes.debuggers.flatMap(({ type, configurationAttributes }) =>
      Object.keys(configurationAttributes.launch.properties).map((key) => `launch ${type} ${key}`),
    ),
  ]);
});
