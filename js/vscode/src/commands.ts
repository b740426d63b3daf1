// The commands of the palette.
import {
  ConfigurationTarget,
  type Disposable,
  type TextDocument,
  Uri,
  commands,
  debug,
  languages as editorLanguages,
  window,
  workspace,
} from "vscode";
import { asText } from "./as-text";
import {
  type Compile,
  complain,
  documentInFront,
  fileNameOf,
  languageOf,
  languages,
  revealFailure,
  sourceInFront,
} from "./languages";

/** A key binding may name it, and otherwise the user is asked. */
const choose = async (choices: typeof languages, name: unknown, placeHolder: string) =>
  choices.find((choice) => choice.name === name) ?? window.showQuickPick(choices, { placeHolder });

async function claim(name: unknown): Promise<void> {
  const document = documentInFront();
  if (!document) {
    complain("Open the file first.");
    return;
  }
  const language = await choose(languages, name, "The language of this file");
  if (!language) return;
  await editorLanguages.setTextDocumentLanguage(document, language.id);
  if (document.isUntitled) return;
  // So that it holds when the file is next opened.
  const files = workspace.getConfiguration("files");
  const folder = workspace.getWorkspaceFolder(document.uri);
  const known = files.inspect<object>("associations")?.[folder ? "workspaceValue" : "globalValue"];
  // A pattern cannot be anchored at the workspace. Without the folder's name, it would take every main.py beneath it.
  const path = document.uri.path.slice((folder?.uri.path.lastIndexOf("/") ?? 0) + 1);
  const pattern = `**/${path.replace(/[[\]{}*?]/g, "?")}`;
  await files.update(
    "associations",
    { ...known, [pattern]: language.id },
    folder ? ConfigurationTarget.Workspace : ConfigurationTarget.Global,
  );
}

async function convert(compile: Compile, document: TextDocument, name: unknown): Promise<void> {
  const from = languageOf(document);
  const forms = languages.filter(
    (other) => other.family === from?.family && other !== from && other.style !== "either",
  );
  if (!forms.length) {
    complain("This language has no other form.");
    return;
  }
  const form = await choose(forms, name, "Convert to");
  if (!form) return;
  const answer = await compile(document, `--emit=${form.name}`);
  if ("error" in answer) {
    complain(revealFailure("It cannot be converted", answer));
    return;
  }
  await window.showTextDocument(
    await workspace.openTextDocument({ language: form.id, content: new TextDecoder().decode(answer.bytes) }),
  );
  for (const warning of answer.warnings) void window.showWarningMessage(asText(warning));
}

async function saveBytecode(compile: Compile, document: TextDocument): Promise<void> {
  const name = fileNameOf(document);
  const answer = await compile(document, `--name=${name}`);
  if ("error" in answer) {
    complain(revealFailure("It does not compile", answer));
    return;
  }
  const beside = Uri.joinPath(document.uri, "..", name.replace(/(?<=.)\.[^.]*$|$/, ".ebc"));
  const target =
    document.isUntitled || name.endsWith(".ebc")
      ? await window.showSaveDialog({ filters: { Bytecode: ["ebc"] } })
      : beside;
  if (!target) return;
  await workspace.fs.writeFile(target, answer.bytes);
  void window.showInformationMessage(asText(`Saved ${workspace.asRelativePath(target)}.`));
}

function run({ uri }: TextDocument): Thenable<boolean> {
  const configuration = { type: "esovm", request: "launch", name: "Run", program: uri.toString() };
  return debug.startDebugging(workspace.getWorkspaceFolder(uri), configuration, { noDebug: true });
}

export function addCommands(compile: Compile): Disposable[] {
  const add = (name: string, action: (document: TextDocument, argument: unknown) => Thenable<unknown>): Disposable =>
    commands.registerCommand(`esovm.${name}`, (argument: unknown) => {
      const source = sourceInFront();
      return source && action(source, argument);
    });
  return [
    commands.registerCommand("esovm.claim", claim),
    add("run", run),
    add("convert", (document, name) => convert(compile, document, name)),
    add("saveBytecode", (document) => saveBytecode(compile, document)),
  ];
}
