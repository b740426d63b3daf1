// Milliseconds from a change to its problems, and then to the hints and colours of a screenful, in 2,000 lines. The median of 15.
import { Editor } from "./editor.js";

const lines = {
  wsa: (index) => `l${index}: push ${index} jz l${index}\n`,
  ws: () => "   \t \t\n",
  fish: (index) => (index % 2 ? "v~+21~+21~+21~+21~+21<\n" : ">12+~12+~12+~12+~12+~v\n"),
  py: (index) => (index % 2 ? "    total = total + 1\n" : "if total:\n"),
  wordy: () => "Then the wind fell away. I am extraordinarily glad.\n",
  moon: (index) => (index ? "add: &n, 1\n" : "var: &n, int\n"),
};
const editor = await Editor.start();
const range = { start: { line: 1000, character: 0 }, end: { line: 1060, character: 0 } };
for (const [extension, lineAt] of Object.entries(lines)) {
  const [name, text] = [`a.${extension}`, Array.from({ length: 2000 }, (_, index) => lineAt(index)).join("")];
  const times = [[], []];
  await editor.open(name, text);
  await editor.sees(name, /^/);
  for (let round = 0; round < 15; round++) {
    editor.published.length = 0;
    const start = performance.now();
    await editor.change(name, text + lineAt(round));
    await editor.sees(name, /^/);
    times[0].push(performance.now() - start);
    await Promise.all(
      ["inlayHint", "semanticTokens/range"].map((method) => editor.ask(method, name, undefined, { range })),
    );
    times[1].push(performance.now() - start);
  }
  console.log(
    extension.padEnd(6),
    ...times.map((all) =>
      all
        .sort((one, other) => one - other)[7]
        .toFixed(0)
        .padStart(5),
    ),
  );
}
await editor.connection.sendNotification("exit");
