// What the commands and the debugger both need.
import manifest from "#manifest";
import { type TextDocument, window } from "vscode";
import type { CompileAnswer } from "../../language-server/src/requests";

export type Compile = (document: TextDocument, ...options: string[]) => Promise<CompileAnswer>;

export const languages = manifest;

export const languageOf = ({ languageId }: TextDocument) => languages.find(({ id }) => id === languageId);

/** A notification would make a link of [text](command:…), and a message may quote the program. */
export const asText = (message: string): string => message.replaceAll("](", "] (");

export const complain = (message: string): void => void window.showErrorMessage(asText(message));
