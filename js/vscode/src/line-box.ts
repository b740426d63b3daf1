// Asks for a line of a program's input. The box covers the debug toolbar, so it has a Stop of its own.
import { type InputBox, ThemeIcon, window } from "vscode";

export class LineBox {
  private box: InputBox | undefined;

  /** With no line, the input has ended. */
  constructor(
    private readonly onLine: (line?: string) => void,
    private readonly onStop: () => void,
  ) {}

  /** After a pause the program asks again. A second box would dismiss the first, which would end the input. */
  ask(): void {
    if (this.box) return;
    const box = (this.box = window.createInputBox());
    const answer = (then: () => void): void => {
      if (box !== this.box) return;
      then();
      this.dispose();
    };
    box.title = "The program is waiting for a line";
    box.prompt = "Escape ends its input.";
    box.ignoreFocusOut = true;
    box.buttons = [{ iconPath: new ThemeIcon("debug-stop"), tooltip: "Stop the program" }];
    box.onDidAccept(() => answer(() => this.onLine(box.value)));
    box.onDidTriggerButton(() => answer(this.onStop));
    box.onDidHide(() => answer(() => this.onLine()));
    box.show();
  }

  dispose(): void {
    const { box } = this;
    this.box = undefined;
    box?.dispose();
  }
}
