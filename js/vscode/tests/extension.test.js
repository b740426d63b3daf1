// The extension in VS Code. SCREENSHOT names a file for the manual's picture.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { bin, root } from "../../tools/bundle.js";
import { openWorkbench } from "./workbench.js";

let code, page;
before(async () => ({ page } = code = await openWorkbench()));
after(() => code.close());
afterEach(() =>
  code.inside(async ({ commands, debug, window }) => {
    await debug.stopDebugging();
    debug.removeBreakpoints(debug.breakpoints);
    for (let left = window.tabGroups.activeTabGroup.tabs.length; left--;)
      await commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
    await commands.executeCommand("notifications.clearAll");
  }),
);

const text = () => code.inside(({ window }) => window.activeTextEditor?.document.getText());
const isRunning = () => code.inside(({ debug }) => !!debug.activeDebugSession);
const [source, output, frames, variables] = [
  ".editor-instance .view-lines",
  ".output-view .view-lines",
  ".debug-call-stack .stack-frame",
  ".debug-variables .monaco-list-row",
];

test("Wordy prose has its hints", async () => {
  await code.open("hello.wordy", readFileSync(join(root, "examples/wordy/hello.wordy"), "utf8"));
  await code.sees(source, /\.\s?3\/7 OUTCHAR/);
  await code.command("workbench.action.closeSidebar");
  await page.waitForTimeout(process.env.SCREENSHOT ? 1500 : 0);
  if (process.env.SCREENSHOT)
    await page.screenshot({ path: process.env.SCREENSHOT, clip: { x: 0, y: 0, width: 1100, height: 380 } });
});

test("colours follow what is typed", async () => {
  // VS Code gives each run of one colour an element.
  const runs = `${source} .view-line > span > span`;
  await code.open("colours.wsa", "dup add");
  await code.sees(runs, /^dup\| \|add$/);
  await code.command("cursorEnd");
  await code.command("type", { text: " printi" });
  await code.sees(runs, /^dup\| \|add\| \|printi$/);
});

test("it leaves other programs' files alone until it is told, and then remembers", async () => {
  for (const name of ["a.py", "a.stl", "a.fish"]) assert.doesNotMatch(await code.open(name, "1z"), /esovm/);
  await code.command("esovm.claim", "fish");
  await code.until(
    () =>
      code.inside(
        ({ languages, window }) => languages.getDiagnostics(window.activeTextEditor.document.uri)[0]?.message,
      ),
    /invalid instruction/,
  );
  await code.until(
    () => code.inside(({ workspace }) => JSON.stringify(workspace.getConfiguration("files").associations)),
    /"\*\*\/work( é)?\/a.fish":"esovm-fish"/,
  );
  await code.command("workbench.action.closeActiveEditor");
  assert.equal(await code.open("a.fish", "1z"), "esovm-fish");
  assert.doesNotMatch(await code.open("scripts/a.fish", "echo"), /esovm/);
});

test("Whitespace is saved as it was typed, whatever the user's own settings", async () => {
  await code.inside(async ({ workspace }) => {
    for (const name of ["trimTrailingWhitespace", "insertFinalNewline", "trimFinalNewlines"])
      await workspace.getConfiguration("files").update(name, true, true);
  });
  await code.open("typed.ws", "");
  await code.command("workbench.action.focusActiveEditorGroup");
  await page.locator(".editor-instance .monaco-editor.focused").waitFor();
  for (const letter of "SSSTLTLST") await page.keyboard.press({ S: "Space", T: "Tab", L: "Enter" }[letter]);
  await code.sees(source, /push 1.*printi/);
  const saved = await code.inside(async ({ window, workspace }) => {
    const { document } = window.activeTextEditor;
    await document.save();
    return new TextDecoder().decode(await workspace.fs.readFile(document.uri));
  });
  assert.equal(saved.replaceAll("\r", ""), "   \t\n\t\n \t");
});

test("a file is saved as the bytecode that esoc writes, and its conversion runs without being saved", async () => {
  await code.open("answer.wsa", "push 42 printi");
  await code.command("esovm.saveBytecode");
  await code.sees(".notification-list-item-message", /Saved answer.ebc/);
  const bytes = await code.inside(async ({ Uri, workspace }) => [
    ...(await workspace.fs.readFile(Uri.joinPath(workspace.workspaceFolders[0].uri, "answer.ebc"))),
  ]);
  assert.equal(String(execFileSync(join(bin, "esovm"), ["-"], { input: Buffer.from(bytes) })), "42");
  await code.command("esovm.convert", "whitespace-stl");
  await code.until(text, /^SS STSTSTSL\r?\nTLST/);
  await code.command("esovm.run");
  await code.sees(output, /^42$/);
});

test("a run takes typed lines, shows controls as text, and can be stopped inside a long operation", async () => {
  await code.open("cat.fsh", "i:0(?;o");
  await code.command("esovm.run");
  const box = page.locator(".quick-input-widget input[type=text]");
  await box.fill("one \x1B[31m");
  await box.press("Enter");
  await code.sees(output, /one ␛\[31m/);
  await box.press("Escape");
  await code.until(isRunning, /false/);

  await code.open("long.fya", "push 33\nprint\npush 3\npush 900000000\npow");
  await code.command("esovm.run");
  await code.sees(output, /!/);
  await code.command("workbench.action.debug.stop");
  await code.until(isRunning, /false/);
});

test("F5 runs the file again from its output", async () => {
  await code.open("again.moon", "prt: one");
  await code.command("esovm.run");
  await code.sees(output, /^one$/);
  await code.until(isRunning, /false/);
  await code.inside(({ Range, window }) =>
    window.activeTextEditor.edit((edit) => edit.replace(new Range(0, 5, 0, 8), "two")),
  );
  await page.locator(output).click();
  await code.until(() => code.inside(({ window }) => window.activeTextEditor?.document.uri.scheme), /output/);
  await page.keyboard.press("F5");
  await code.sees(output, /^two$/);
});

test("a message that quotes the program has no link", async () => {
  await code.open("link.wsa", 'include "[a](command:b)"');
  await code.command("esovm.saveBytecode");
  await code.sees(".notification-list-item-message", /\[a\] \(command:b\)/);
  assert.equal(await page.locator(".notification-list-item-message a").count(), 0);
});

test("nor has a hover", async () => {
  await code.open("label.wsa", "www.b.example: jmp www.b.example");
  await code.sees(source, /jmp/);
  await code.until(async () => {
    await code.command("editor.action.showHover");
    return page.locator(".editor-instance .monaco-hover").allTextContents();
  }, /label.www.b.example/);
  assert.equal(await page.locator(".editor-instance .monaco-hover .hover-contents a").count(), 0);
});

test("nor has its output, or an error that quotes it", async () => {
  await code.open("link.moon", "prt: http://a.example/x ./link.moon\ngto: http://c.example/d");
  await code.command("esovm.run");
  await code.sees(output, /^http:..a.example.x ..link.moon.*2:6: error: unknown flag 'http:..c.example.d'/);
  // The source was there first and has links, so by now the output would have its own.
  await code.sees(`${source} .detected-link`, /a.example/);
  await page.waitForTimeout(1500);
  assert.equal(await page.locator(output).locator("a, .detected-link").count(), 0);
});

test("an error in a plain run shows the calls that led to it, as esovm does", async () => {
  await code.open("fails.wsa", "g: div 0");
  const recursion = (depth) => `include fails\npush ${depth} call f\nf: dup jz .fail sub 1 call f ret\n.fail: call g`;
  const chain = Array.from({ length: 13 }, (_, index) => `call s${index} s${index}:\n`).join("");
  const lines = () =>
    code.inside(({ workspace }) =>
      workspace.textDocuments
        .filter(({ uri }) => uri.scheme === "output")
        .map((one) => one.getText())
        .join(""),
    );
  // Each has its own file, since an editor that is open takes a while to notice new text on the disk.
  for (const [name, program, expected] of [
    [
      "calls.wsa",
      recursion(500),
      /fails.wsa:1:4: error: .*\n.*in g, called at calls.wsa:4:8\n.*in f, called at calls.wsa:3:23, in a recursion of 500 calls\n.*in f, called at calls.wsa:2:10\n$/,
    ],
    ["deep.wsa", recursion(5000), /3:23, in a recursion of at least 998 calls\n.*3:23\n.*and 4002 more\n$/],
    ["chain.wsa", `${chain}drop`, /error: .*\n.*in s12, called at chain.wsa:13:1\n(.*in s.*\n){9}.*and 3 more\n$/],
    ["flat.wsa", "printi 7 drop", /flat.wsa:1:10: error: .*\n$/],
  ]) {
    await code.open(name, program);
    await code.command("esovm.run");
    await code.until(lines, expected);
    await code.until(isRunning, /false/);
  }
});

async function focusSource() {
  await code.command("workbench.action.focusActiveEditorGroup");
  await page.locator(".editor-instance .monaco-editor.focused").waitFor();
}

test("Enter makes a new line while there are suggestions", async () => {
  for (const [name, line] of [
    ["a.wsa", "jmp r"],
    ["a.fya", "pu"],
    ["a.moon", "prt: m"],
    ["a.wordy", "OUTNUM A"],
  ]) {
    await code.open(name, "");
    await focusSource();
    await page.keyboard.type(line);
    await code.command("editor.action.triggerSuggest");
    await page.locator(".suggest-widget.visible .monaco-list-row").first().waitFor();
    await page.keyboard.press("Enter");
    await code.until(text, new RegExp(`^${line}\\r?\\n$`));
  }
});

test("Ctrl+/ comments a line out, and a comment has a colour", async () => {
  for (const [name, line, comment] of [
    ["c.wsa", "dup", ";"],
    ["c.fya", "add", "#"],
    ["c.fy", "a b", "#"],
    ["c.moon", "pas:", "nll:"],
    ["c.wordy", "NOP\nNOP", "#"],
  ]) {
    await code.open(name, line);
    await focusSource();
    await page.keyboard.press("Control+/");
    await code.until(text, new RegExp(`^${comment} ${line}$`));
    await code.until(
      () => page.locator(`${source} span span`, { hasText: comment }).first().getAttribute("class"),
      /^mtk(?!1$)\d+$/,
    );
  }
});

test("every instruction of a long line has its hint, and Whitespace has backgrounds", async () => {
  await code.open("long.fflt", `${"FFFLT FTT ".repeat(8)}TTT`);
  const withDecorations = () =>
    page.locator(`${source} span span`).evaluateAll((all) =>
      all
        .map((one) => one.textContent + one.ownerDocument.defaultView.getComputedStyle(one, "::after").content)
        .join("")
        .replaceAll("\u00A0", " "),
    );
  await code.until(withDecorations, /(push 1.*drop.*){8}end/);
  await code.open("long.ws", readFileSync(join(root, "examples/fflt/hello_whitespace.ws"), "utf8"));
  await code.sees(source, /push 72/);
  const backgrounds = () =>
    page
      .locator(".editor-instance .view-overlays .cdr")
      .evaluateAll(
        (all) => new Set(all.map((one) => one.ownerDocument.defaultView.getComputedStyle(one).backgroundColor)).size,
      );
  await code.until(backgrounds, /^[2-9]$/);
  if (process.env.SCREENSHOT) await page.screenshot({ path: `${process.env.SCREENSHOT}.whitespace.png` });
});

test("from the Output view, each command acts on the source", async () => {
  await code.open("front.wsa", "printi 7");
  await code.command("esovm.run");
  await code.sees(output, /^7$/);
  await code.until(isRunning, /false/);
  const fromOutput = async (...words) => {
    await page.locator(output).click();
    await code.until(() => code.inside(({ window }) => window.activeTextEditor?.document.uri.scheme), /output/);
    await code.command(...words);
  };
  await fromOutput("esovm.saveBytecode");
  await code.sees(".notification-list-item-message", /Saved front.ebc/);
  await code.command("notifications.clearAll");
  await fromOutput("esovm.claim", "whitespace-asm");
  const associations = (scope) =>
    code.inside(
      ({ workspace }, scope) =>
        JSON.stringify(workspace.getConfiguration("files").inspect("associations")[scope] ?? {}),
      scope,
    );
  await code.until(() => associations("workspaceValue"), /front.wsa/);
  await fromOutput("esovm.convert", "fflt");
  await code.until(text, /^FF FLLLT/);

  // Newer releases show the settings over the front tab, so there must be none.
  await code.inside(async ({ commands }) => {
    await commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
    await commands.executeCommand("workbench.action.closeAllEditors");
  });
  await code.command("workbench.action.openSettingsJson");
  await code.until(() => code.inside(({ window }) => window.activeTextEditor?.document.uri.path), /settings.json/);
  await code.command("esovm.claim", "fish");
  await code.sees(".notification-list-item-message", /Open the file first/);
  assert.equal(await associations("globalValue"), "{}");
});

test("the box that asks for a line can stop the program", async () => {
  await code.open("forever.fsh", "i~");
  await code.command("esovm.run");
  await page.locator(".quick-input-widget").getByRole("button", { name: "Stop the program" }).click();
  await code.until(isRunning, /false/);
});

test("a conversion is saved under a name that keeps its language", async () => {
  for (const [name, program, form, extension] of [
    ["p.wordy", "OUTNUM 1", "wordy-prose", ".prose.wordy"],
    ["p.wsa", "dup", "whitespace-stl", ".whitespace.stl"],
  ]) {
    await code.open(name, program);
    await code.command("esovm.convert", form);
    await code.until(() => code.inside(({ window }) => window.activeTextEditor?.document.languageId), new RegExp(form));
    await code.command("workbench.action.files.save");
    await code.until(
      () => page.locator(".quick-input-widget input[type=text]").inputValue(),
      new RegExp(`.${extension}$`),
    );
    await code.command("workbench.action.closeQuickOpen");
    assert.equal(await code.open(`saved${extension}`, ""), `esovm-${form}`);
  }
});

test("a launch finds a relative program, and says where it does not compile", async () => {
  const launch = (program) =>
    code.inside(
      ({ debug, workspace }, program) =>
        void debug.startDebugging(workspace.workspaceFolders[0], {
          type: "esovm",
          request: "launch",
          name: "Path",
          program,
        }),
      program,
    );
  await code.open("sub/good.wsa", "printi 8");
  await code.open("sub/bad.wsa", "dup\n  frob");
  await code.command("workbench.action.closeAllEditors");
  await launch("./sub/good.wsa");
  await code.sees(output, /^8$/);
  await code.until(isRunning, /false/);
  await launch("sub/bad.wsa");
  await code.sees(".monaco-dialog-box", /bad.wsa:2:3: unknown instruction/);
  await page.keyboard.press("Escape");
  await code.until(() => code.inside(({ window }) => window.activeTextEditor?.selection.active.character), /^2$/);
});

async function debug(line, character) {
  await code.command("workbench.view.debug");
  await page.locator(".debug-viewlet").waitFor();
  await code.inside(
    ({ Location, Position, SourceBreakpoint, debug, window }, line, character) => {
      debug.addBreakpoints([
        new SourceBreakpoint(new Location(window.activeTextEditor.document.uri, new Position(line, character))),
      ]);
    },
    line,
    character,
  );
  await page.keyboard.press("F5");
}

const evaluate = (expression) =>
  code.inside(
    ({ debug }, expression) =>
      debug.activeDebugSession.customRequest("evaluate", { expression, context: "watch" }).then(
        ({ result }) => result,
        ({ message }) => message,
      ),
    expression,
  );

test("F5 debugs with no launch file: breakpoints, steps, calls into an include, and an error", async () => {
  await code.open("lib.wsa", "f: add 1\nret");
  await code.open("main.wsa", "include lib\npush 5\nhere:\ncall f\ncall f\ndiv 0");
  await debug(2, 0);
  await code.sees(frames, /^mainmain.wsa4:1$/);
  await code.sees(variables, /top.*5/);
  for (const [key, expected] of [
    ["F10", /^mainmain.wsa5:1$/],
    ["F11", /^flib.wsa1:4\|mainmain.wsa5:1$/],
    ["Shift+F11", /^mainmain.wsa6:1$/],
  ]) {
    await code.command(`workbench.action.debug.${{ F10: "stepOver", F11: "stepInto", "Shift+F11": "stepOut" }[key]}`);
    await code.sees(frames, expected);
  }
  await page.keyboard.press("F5");
  await code.sees(".exception-widget", /division by zero/);
  await code.sees(variables, /top.*0\|1.*7/);
  await page.keyboard.press("F5");
  await code.until(isRunning, /false/);
});

test("a program stops on entry at its first line, and Watch gives its variables", async () => {
  await code.open("entry.moon", "a comment\nvar: &n, int\nset: &n, 7\nprt: &n");
  await code.command("workbench.view.debug");
  await code.inside(({ debug }) =>
    debug.startDebugging(undefined, { type: "esovm", request: "launch", name: "Entry", stopOnEntry: true }),
  );
  await code.sees(frames, /^mainentry.moon2:1$/);
  for (const line of [3, 4]) {
    await code.command("workbench.action.debug.stepOver");
    await code.sees(frames, new RegExp(`moon${line}:1$`));
  }
  assert.equal(await evaluate(" &n"), "7");
  assert.match(await evaluate("&m"), /^Give a name/);
});

test("a pause while the program waits for a line does not end its input", async () => {
  await code.open("wait.wsa", "readi 1\nretrieve 1\nprinti\nend");
  await debug(3, 0);
  const box = page.locator(".quick-input-widget input[type=text]");
  await box.fill("42");
  await code.command("workbench.action.debug.pause");
  await code.sees(frames, /wait.wsa1:1$/);
  await code.command("workbench.action.debug.continue");
  await code.sees(frames, /^$/);
  await page.waitForTimeout(500);
  await box.press("Enter");
  await code.sees(frames, /wait.wsa4:1$/);
  await code.sees(output, /^42$/);
  assert.equal(await evaluate("1"), "42");
});

test("a cell of ><> takes a breakpoint, and an endless loop can be paused", async () => {
  await code.open("loop.fsh", '"😀"7&v\n      ');
  await debug(0, 5);
  await code.sees(frames, /1:6$/);
  await code.sees(variables, /top.*7\|1.*128512/);
  await page.keyboard.press("F5");
  await code.sees(frames, /^$/);
  await code.command("workbench.action.debug.pause");
  await code.sees(frames, /^mainloop.fsh/);
});
