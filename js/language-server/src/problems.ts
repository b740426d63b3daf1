// Errors and warnings, and the fixes that they suggest.
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
} from "vscode-languageserver";
import type { Analysis } from "./analysis";
import { compare } from "./meaning";

const severities = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};
export const topOfFile = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

export interface Problem {
  uri: string;
  diagnostic: Diagnostic;
  replacement?: string;
}

export async function problemsOf(analysis: Analysis): Promise<Problem[]> {
  if (!analysis.source.text) return [];
  const compiled = await analysis.check();
  return compiled.diagnostics.map(({ line, column, length, severity, message, replacement }) => {
    const { uri, range } = line
      ? analysis.locate(compiled, { line, column }, { line, column: column + length })
      : { uri: analysis.source.uri, range: topOfFile };
    return { uri, replacement, diagnostic: { range, severity: severities[severity], source: "esovm", message } };
  });
}

export const fixes = (problems: Problem[], uri: string, { start, end }: Range): CodeAction[] =>
  problems.flatMap(({ diagnostic, replacement: newText }) => {
    const { range } = diagnostic;
    if (!newText || compare(range.end, start) < 0 || compare(end, range.start) < 0) return [];
    return {
      title: `Change to ${newText}`,
      kind: CodeActionKind.QuickFix,
      isPreferred: true,
      diagnostics: [diagnostic],
      edit: { changes: { [uri]: [{ range, newText }] } },
    };
  });
