// The types of semantic token, by the category that each stands for.
import type { Span } from "esovm";

export const types: Record<Span["category"], string> = {
  value: "number",
  flow: "keyword",
  io: "function",
  memory: "variable",
  maths: "type",
  stack: "macro",
  comment: "comment",
  quoted: "string",
};

export const legend = { tokenTypes: Object.values(types), tokenModifiers: [] };
