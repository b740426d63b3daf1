// What the commands and the debugger both need.
import known from "#languages";
import { type TextDocument, window } from "vscode";
import type { CompileAnswer } from "../../language-server/src/requests";
import { asText } from "./as-text";

export type Compile = (document: TextDocument, ...options: string[]) => Promise<CompileAnswer>;

export const languages = known.map((language) => ({ ...language, id: `esovm-${language.name}` }));

export const languageOf = ({ languageId }: TextDocument) => languages.find(({ id }) => id === languageId);

export const fileNameOf = ({ uri }: TextDocument): string => uri.path.replace(/.*\//, "");

export const complain = (message: string): void => void window.showErrorMessage(asText(message));
