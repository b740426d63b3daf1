// How a span is shown, in the playground and in editors alike.
import type { Sense } from "esovm";

export type Kind = "value" | "flow" | "io" | "memory" | "maths" | "stack" | "comment";

/** By the first word of a meaning. */
const kinds: [Kind, RegExp][] = [
  ["value", /^(push|digit|literal|-?\d)/i],
  ["flow", /^(label|flag|call|j\w+|ret|end|halt|exit|go|goto|mirror|turn|skip|and|or)\b/i],
  ["io", /^(print|read|write|out|in[cn]|pause)/i],
  ["memory", /^(store|retrieve|assign|value|get|put|set|make|register)\b/i],
  ["maths", /^(add|sub|mul|div|mod|pow|abs|remainder|equal|less|greater|not|rand)/i],
];

export const kindOf = ({ role, meaning }: Sense): Kind =>
  role === "comment" ? "comment" : (kinds.find(([, words]) => words.test(meaning))?.[0] ?? "stack");

/** Assembly and ><> can be read as they are. */
export const hasNotes = (language: string): boolean => language !== "fish" && !language.endsWith("asm");

/** What is worth saying beside the span, if anything. */
export function noteOf({ meaning, detail }: Sense, language: string): string {
  if (language === "moon") return detail;
  if (language === "fython") return detail.startsWith("level") ? `${meaning}  (${detail})` : meaning;
  if (!hasNotes(language)) return "";
  if (!language.startsWith("wordy")) return `${meaning} ${detail.length === 3 ? detail : ""}`.trim();
  const ratio = /ratio (\S+)/.exec(detail)?.[1];
  return ratio ? `${ratio} ${meaning}` : detail && meaning;
}
