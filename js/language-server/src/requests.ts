// Requests beyond the protocol's, between the server and the VS Code extension.
import type { Location } from "vscode-languageserver";
import type { Part } from "./analysis";

/** To the server: compiles an open document as it stands, with more options. */
export const compileRequest = "esovm/compile";

export interface CompileParameters {
  uri: string;
  options: string[];
}

export interface Failure {
  error: string;
  location?: Location;
}

export type CompileAnswer = { bytes: Uint8Array; parts: Part[]; warnings: string[] } | Failure;

/** To the editor: the arguments and the answer are a FileReader's. */
export const readRequest = "esovm/read";
