// The editor's side of a run: it compiles the file, starts the adapter's thread, shows the output, and asks for typed input.
import type { DebugProtocol } from "@vscode/debugprotocol";
import {
  type DebugAdapter,
  DebugAdapterInlineImplementation,
  type DebugSession,
  Disposable,
  EventEmitter,
  type TextDocument,
  Uri,
  debug,
  workspace,
} from "vscode";
import { asText } from "./as-text";
import { type Compile, fileNameOf, revealFailure, sourceInFront } from "./languages";
import { LineBox } from "./line-box";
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

/** A relative path starts from the workspace's folder. */
function documentOf(program: string, folder = workspace.workspaceFolders?.[0]): Thenable<TextDocument> {
  const open = workspace.textDocuments.find(({ uri }) => uri.toString() === program || uri.fsPath === program);
  if (open) return Promise.resolve(open);
  if (/^[\w-]{2,}:/.test(program)) return workspace.openTextDocument(Uri.parse(program));
  const isRelative = !/^([/\\]|[a-z]:)/i.test(program);
  return workspace.openTextDocument(
    isRelative && folder ? Uri.joinPath(folder.uri, ...program.split(/[/\\]/)) : Uri.file(program),
  );
}

class Bridge extends Disposable implements DebugAdapter {
  private readonly messages = new EventEmitter<Message>();
  private readonly box = new LineBox(
    (line) => void this.session.customRequest("input", { line }),
    () => void debug.stopDebugging(this.session),
  );
  readonly onDidSendMessage = this.messages.event;

  constructor(
    private readonly session: DebugSession,
    private readonly thread: ReturnType<Connect>,
    private readonly output: Output,
  ) {
    super(thread.dispose);
    thread.port.onmessage = ({ data }: MessageEvent<Message>) => {
      if (data.event === "needsInput") this.box.ask();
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
    this.box.dispose();
    this.output.end();
    super.dispose();
  }
}

/** The debug protocol names a file on disk by its path, and any other by its URI. */
const pathOf = (uri: Uri): string => (uri.scheme === "file" ? uri.fsPath : uri.toString());

export const addDebugger = (compile: Compile, connect: Connect): Disposable[] => [
  debug.registerDebugConfigurationProvider("esovm", {
    resolveDebugConfiguration(_folder, given) {
      const program: unknown = given.program ?? sourceInFront()?.uri.toString();
      const usual = { type: "esovm", request: "launch", name: "Debug", internalConsoleOptions: "neverOpen" };
      return program ? { ...usual, ...given, program } : undefined;
    },
  }),
  debug.registerDebugAdapterDescriptorFactory("esovm", {
    async createDebugAdapterDescriptor(session) {
      const document = await documentOf(String(session.configuration.program), session.workspaceFolder);
      const answer = await compile(document, "-O0", "-g");
      if ("error" in answer) throw new Error(asText(revealFailure("It does not compile", answer)));
      const parts = answer.parts.map((part) => ({ ...part, uri: pathOf(Uri.parse(part.uri)) }));
      const output = openOutput(fileNameOf(document));
      return new DebugAdapterInlineImplementation(new Bridge(session, connect({ ...answer, parts }), output));
    },
  }),
];
