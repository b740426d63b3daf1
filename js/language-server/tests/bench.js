// Milliseconds from a change in 2,000 lines to its problems, and to its hints and colours. The median of 15.
import { Editor } from "./editor.js";

const lines = {
  wsa: (index) => `l${index}: push ${index} jz l${index}\n`,
  "lib.wsa": (index) => (index < 20 ? `include part${index}\n` : `l${index}: push ${index} call f${index % 20}\n`),
  ws: () => "   \t \t\n",
  fish: (index) => (index % 2 ? "v~+21~+21~+21~+21~+21<\n" : ">12+~12+~12+~12+~12+~v\n"),
  "wide.fish": (index) =>
    index % 2 ? "v  ooooo'olleh' ?=0:i  <   a comment here\n" : ">  'some text here'ooo v  and more words\n",
  "full.fish": (index) => (index % 2 ? `v${"~+21".repeat(19)}<\n` : `>${"12+~".repeat(19)}v\n`),
  "full.fflt": () => `${"FFFLFLT LTFL FTF FTT ".repeat(4)}\n`,
  py: (index) => (index % 2 ? "    total = total + 1\n" : "if total:\n"),
  wordy: () => "Then the wind fell away. I am extraordinarily glad.\n",
  moon: (index) => (index ? "add: &n, 1\n" : "var: &n, int\n"),
};
const editor = await Editor.start();
for (let part = 0; part < 20; part++) editor.save(`part${part}.wsa`, `f${part}:\n${"dup drop\n".repeat(50)}ret\n`);
const screen = { range: { start: { line: 1000, character: 0 }, end: { line: 1060, character: 0 } } };
const lastLine = { start: { line: 2000, character: 0 }, end: { line: 2001, character: 0 } };
let previousResultId = "";

async function ask(name, colours, part) {
  const more = { ...part, previousResultId };
  const asked = ["inlayHint", `semanticTokens/${colours}`].map((method) => editor.ask(method, name, undefined, more));
  previousResultId = (await Promise.all(asked))[1].resultId;
}

const waits = {
  errors: (name) => editor.sees(name, /^/),
  screen: (name) => ask(name, "range", screen),
  delta: (name) => ask(name, "full/delta", screen),
  hints: (name) => ask(name, "full/delta"),
  whole: (name) => ask(name, "full"),
};
const show = (first, rest) => console.log(first.padEnd(9), ...rest.map((word) => word.padStart(7)));

show("", Object.keys(waits));
for (const [extension, lineAt] of Object.entries(lines)) {
  const [name, text] = [`a.${extension}`, Array.from({ length: 2000 }, (_, index) => lineAt(index)).join("")];
  await editor.open(name, text);
  await editor.sees(name, /^/);
  const medians = [];
  for (const wait of Object.values(waits)) {
    const times = [];
    for (let round = 0; round < 15; round++) {
      editor.published.length = 0;
      const start = performance.now();
      await editor.change(name, lineAt(2000 + round), lastLine);
      await Promise.all([waits.errors(name), wait(name)]);
      times.push(performance.now() - start);
    }
    medians.push(times.sort((one, other) => one - other)[7].toFixed(0));
  }
  show(extension, medians);
}
await editor.connection.sendNotification("exit");
