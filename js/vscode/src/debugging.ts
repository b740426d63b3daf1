// The editor's side of a run: it compiles the file, starts the adapter's thread, shows the output, and asks for typed input.
import type { DebugProtocol } from "@vscode/debugprotocol";
import {
  CancellationTokenSource,
  type DebugAdapter,
  DebugAdapterInlineImplementation,
  type DebugConfiguration,
  type DebugSession,
  Disposable,
  EventEmitter,
  type TextDocument,
  Uri,
  debug,
  window,
  workspace,
} from "vscode";
import { asText } from "./as-text";
import { type Compile, complain, fileNameOf, languageOf } from "./languages";
import { type Output, openOutput } from "./output";
import type { Program } from "./thread";

type Connect = (program: Program) => { port: MessagePort; dispose: () => void };

interface Message {
  seq?: number;
  type?: string;
  command?: string;
  event?: string;
  request_seq?: number;
  success?: boolean;
}

function documentOf({ program }: DebugConfiguration): Thenable<TextDocument> {
  const text = String(program);
  const open = workspace.textDocuments.find(({ uri }) => uri.toString() === text || uri.fsPath === text);
  return workspace.openTextDocument(open?.uri ?? (/^[\w-]{2,}:/.test(text) ? Uri.parse(text) : Uri.file(text)));
}

/** After a click on the output, that is the active editor. */
function documentInFront(): TextDocument | undefined {
  const active = window.activeTextEditor?.document;
  if (active?.uri.scheme !== "output") return active;
  const column = window.tabGroups.activeTabGroup.viewColumn;
  return window.visibleTextEditors.find(({ viewColumn }) => viewColumn === column)?.document;
}

class Bridge extends Disposable implements DebugAdapter {
  private readonly messages = new EventEmitter<Message>();
  private readonly ending = new CancellationTokenSource();
  private isAsking = false;
  readonly onDidSendMessage = this.messages.event;

  constructor(
    private readonly session: DebugSession,
    private readonly thread: ReturnType<Connect>,
    private readonly output: Output,
  ) {
    super(thread.dispose);
    thread.port.onmessage = ({ data }: MessageEvent<Message>) => {
      if (data.event === "needsInput") void this.askForLine();
      else if (data.event === "output") output.append((data as DebugProtocol.OutputEvent).body.output);
      else this.messages.fire(data);
    };
  }

  /** The thread may be inside one long operation, so Stop does not ask it. */
  handleMessage(message: Message): void {
    if (message.command === "disconnect") {
      this.dispose();
      this.messages.fire({ type: "response", command: "disconnect", request_seq: message.seq, success: true });
    } else {
      this.thread.port.postMessage(message);
    }
  }

  override dispose(): void {
    this.ending.cancel();
    this.output.end();
    super.dispose();
  }

  /** After a pause the program asks again. A second box would dismiss the first, which would end the input. */
  private async askForLine(): Promise<void> {
    if (this.isAsking) return;
    this.isAsking = true;
    const { token } = this.ending;
    const line = await window.showInputBox(
      { prompt: "The program is waiting for a line. Escape ends its input.", ignoreFocusOut: true },
      token,
    );
    this.isAsking = false;
    if (!token.isCancellationRequested) await this.session.customRequest("input", { line });
  }
}

/** The debug protocol names a file on disk by its path, and any other by its URI. */
const pathOf = (uri: Uri): string => (uri.scheme === "file" ? uri.fsPath : uri.toString());

export const addDebugger = (compile: Compile, connect: Connect): Disposable[] => [
  debug.registerDebugConfigurationProvider("esovm", {
    resolveDebugConfiguration(_folder, given) {
      const document = documentInFront();
      const program = document && languageOf(document) && document.uri.toString();
      const configuration = {
        ...{ type: "esovm", request: "launch", name: "Debug", program, internalConsoleOptions: "neverOpen" },
        ...given,
      };
      if (configuration.program) return configuration;
      complain(
        "Open a program first. If one is open, say which language it is in, with “esovm: Choose the Language of This File”.",
      );
      return undefined;
    },
  }),
  debug.registerDebugAdapterDescriptorFactory("esovm", {
    async createDebugAdapterDescriptor(session) {
      const document = await documentOf(session.configuration);
      const answer = await compile(document, "-O0", "-g");
      if ("error" in answer) throw new Error(asText(`It does not compile: ${answer.error}.`));
      const parts = answer.parts.map((part) => ({ ...part, uri: pathOf(Uri.parse(part.uri)) }));
      const output = openOutput(fileNameOf(document));
      return new DebugAdapterInlineImplementation(new Bridge(session, connect({ ...answer, parts }), output));
    },
  }),
];
