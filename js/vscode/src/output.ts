// A run's output goes to the Output view, which can be told to make no links. The Debug Console cannot.
import { type OutputChannel, window } from "vscode";

export interface Output {
  append(text: string): void;
  end(): void;
}

/** They stay on show until the next run starts. */
const ended = new Set<OutputChannel>();

/** Each run has a new channel, since VS Code may lose a `clear` that more output follows at once. */
export function openOutput(name: string): Output {
  const channel = window.createOutputChannel(`esovm: ${name}`, "esovm-output");
  channel.show(true);
  for (const old of ended) old.dispose();
  ended.clear();
  let isOpen = true;
  return {
    append(text) {
      if (isOpen) channel.append(text);
    },
    end() {
      if (isOpen) ended.add(channel);
      isOpen = false;
    },
  };
}
