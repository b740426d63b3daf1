// What the commands and the debugger both need.
import known from "#languages";
import { Range, TabInputText, TabInputTextDiff, type TextDocument, Uri, window, workspace } from "vscode";
import type { CompileAnswer, Failure } from "../../language-server/src/requests";
import { asText } from "./as-text";

export type Compile = (document: TextDocument, ...options: string[]) => Promise<CompileAnswer>;

export const languages = known.map((language) => ({ ...language, id: `esovm-${language.name}` }));

export const languageOf = ({ languageId }: TextDocument) => languages.find(({ id }) => id === languageId);

export const fileNameOf = ({ uri }: { uri: Uri }): string => uri.path.replace(/.*\//, "");

export const complain = (message: string): void => void window.showErrorMessage(asText(message));

/**
 * The file in the front tab. The active editor will not do, since that may be the Output view, and nor will a tab that
 * shows something other than a user's file, such as the settings.
 */
export function documentInFront(): TextDocument | undefined {
  const input = window.tabGroups.activeTabGroup.activeTab?.input;
  const uri =
    input instanceof TabInputText ? input.uri : input instanceof TabInputTextDiff ? input.modified : undefined;
  const document = workspace.textDocuments.find((open) => open.uri.toString() === uri?.toString());
  if (!document || document.languageId === "jsonc") return undefined;
  return document.isUntitled || workspace.fs.isWritableFileSystem(document.uri.scheme) !== undefined
    ? document
    : undefined;
}

/** The same, if it is in one of our languages. Otherwise it says so. */
export function sourceInFront(): TextDocument | undefined {
  const document = documentInFront();
  if (document && languageOf(document)) return document;
  complain(
    "Open a program first. If one is open, say which language it is in, with “esovm: Choose the Language of This File”.",
  );
  return undefined;
}

/** Puts the cursor at the error, and returns a message that says where that is. */
export function revealFailure(what: string, { error, location }: Failure): string {
  if (!location) return `${what}: ${error}.`;
  const [uri, { line, character }] = [Uri.parse(location.uri), location.range.start];
  void window.showTextDocument(uri, { selection: new Range(line, character, line, character) });
  return `${what}: ${fileNameOf({ uri })}:${line + 1}:${character + 1}: ${error}.`;
}
