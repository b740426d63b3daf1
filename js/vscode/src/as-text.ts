// VS Code finds links in most of what it shows. A program may come from anyone, so what quotes one must have none.
import { type Hover, MarkdownString } from "vscode";

/** A notification would make a link of [text](command:…). */
export const asText = (message: string): string => message.replaceAll("](", "] (");

/** The client turns plain text into escaped Markdown, in which a bare address would still become a link. */
export function unlinked(hover: Hover): Hover {
  for (const part of hover.contents)
    if (part instanceof MarkdownString) part.value = part.value.replace(/[.:@]/g, "\\$&");
  return hover;
}
