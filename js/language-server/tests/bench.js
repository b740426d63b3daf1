// Milliseconds from a change in 2,000 lines to its problems, and to its hints and colours. The median of 15.
import { readFile } from "node:fs/promises";
import { startEditor } from "../../vscode/tests/thread.js";
import { Editor } from "./editor.js";

/** Its four words have lengths from 1 to 7, which are the number's digits in base 7. */
const sentence = (number) => `${[1, 7, 49, 343].map((unit) => "w".repeat(1 + ((number / unit) % 7))).join(" ")}.`;

const lines = {
  wsa: (index) => `l${index}: push ${index} jz l${index}\n`,
  "lib.wsa": (index) => (index < 20 ? `include part${index}\n` : `l${index}: push ${index} call f${index % 20}\n`),
  ws: () => "   \t \t\n",
  fish: (index) => (index % 2 ? "v~+21~+21~+21~+21~+21<\n" : ">12+~12+~12+~12+~12+~v\n"),
  "wide.fish": (index) =>
    index % 2 ? "v  ooooo'olleh' ?=0:i  <   a comment here\n" : ">  'some text here'ooo v  and more words\n",
  "full.fish": (index) => (index % 2 ? `v${"~+21".repeat(19)}<\n` : `>${"12+~".repeat(19)}v\n`),
  "motley.fish": (index) => (index % 2 ? `v${"~+:1".repeat(19)}<\n` : `>${"1:+~".repeat(19)}v\n`),
  "full.fflt": () => `${"FFFLFLT LTFL FTF FTT ".repeat(4)}\n`,
  "full.wsa": (index) =>
    index
      ? `l${index}: twice psh ${index} load putc twice getn pop jz l${index} ; shows the next\n`
      : "macro twice: dup add $$\n",
  "full.wordy": (index) => `${[0, 1, 2, 3].map((at) => sentence(4 * index + at)).join(" ")}\n`,
  py: (index) => (index % 2 ? "    total = total + 1\n" : "if total:\n"),
  wordy: () => "Then the wind fell away. I am extraordinarily glad.\n",
  moon: (index) => (index ? "add: &n, 1\n" : "var: &n, int\n"),
};

const command = await Editor.start();
const { editor: thread, end } = await startEditor(readFile);
for (const editor of [command, thread])
  for (let part = 0; part < 20; part++) editor.save(`part${part}.wsa`, `f${part}:\n${"dup drop\n".repeat(50)}ret\n`);
const screen = { range: { start: { line: 1000, character: 0 }, end: { line: 1060, character: 0 } } };
const lastLine = { start: { line: 2000, character: 0 }, end: { line: 2001, character: 0 } };

const ask = (editor, name, colours, hinted) =>
  Promise.all(["inlayHint", `semanticTokens/${colours}`].map((method) => editor.ask(method, name, undefined, hinted)));

/** Who asks, for which colours, and for which hints. */
const columns = {
  errors: [command],
  screen: [command, "range", screen],
  vscode: [thread, "full", screen],
  whole: [command, "full"],
};
const show = (first, rest) => console.log(first.padEnd(11), ...rest.map((word) => word.padStart(7)));

show("", Object.keys(columns));
for (const [extension, lineAt] of Object.entries(lines)) {
  const [name, text] = [`a.${extension}`, Array.from({ length: 2000 }, (_, index) => lineAt(index)).join("")];
  for (const editor of [command, thread]) {
    await editor.open(name, text);
    await editor.sees(name, /^/);
  }
  const medians = [];
  for (const [editor, colours, hinted] of Object.values(columns)) {
    const times = [];
    for (let round = 0; round < 15; round++) {
      editor.published.length = 0;
      const start = performance.now();
      await editor.change(name, lineAt(2000 + round), lastLine);
      await Promise.all([editor.sees(name, /^/), colours && ask(editor, name, colours, hinted)]);
      times.push(performance.now() - start);
    }
    medians.push(times.sort((one, other) => one - other)[7].toFixed(0));
  }
  show(extension, medians);
}
await command.connection.sendNotification("exit");
end();
