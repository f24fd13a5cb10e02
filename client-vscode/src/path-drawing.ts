/** The selected path in the editors: a number before each step's code, and its message at the end of the line. */
import {
  commands,
  type DecorationOptions,
  Disposable,
  OverviewRulerLane,
  Range,
  type TextEditor,
  ThemeColor,
  window,
} from "vscode";
import type { PathSelection, StepView } from "../../shared/protocol";
import { normalized, rangeOf } from "./places";
import type { Server } from "./server";
import { knownValues, plain } from "./wording";

const STEP = new ThemeColor("bugpath.step");
const LAST_STEP = new ThemeColor("bugpath.lastStep");
const PAPER = new ThemeColor("editor.background");
/** A no-break space, which is not collapsed. */
const SPACE = "\u00a0";

export class PathDrawing implements Disposable {
  private readonly numbers = window.createTextEditorDecorationType({
    before: { margin: "0 0.3em 0 0", fontWeight: "bold", border: "1px solid" },
    overviewRulerColor: STEP,
    overviewRulerLane: OverviewRulerLane.Center,
  });
  private readonly messages = window.createTextEditorDecorationType({
    after: { margin: "0 0 0 2em", fontStyle: "italic" },
  });
  private readonly currentLine = window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new ThemeColor("bugpath.currentStepBackground"),
  });
  private readonly subscriptions: Disposable;
  private selection: PathSelection | null = null;

  constructor(server: Server) {
    this.subscriptions = Disposable.from(
      this.numbers,
      this.messages,
      this.currentLine,
      server.onSelection(({ selection }) => this.select(selection)),
      server.onDidStop(() => this.select(null)),
      window.onDidChangeVisibleTextEditors((editors) => editors.forEach((editor) => this.draw(editor))),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private select(selection: PathSelection | null): void {
    this.selection = selection;
    void commands.executeCommand("setContext", "bugpath.pathShown", selection !== null);
    for (const editor of window.visibleTextEditors) this.draw(editor);
  }

  private draw(editor: TextEditor): void {
    const { document } = editor;
    const steps = inOrder(this.selection?.report.steps ?? []).filter(
      (step) => normalized(step.location.uri) === document.uri.toString() && lineOf(step) < document.lineCount,
    );
    const current = steps.find(({ number }) => number === this.selection?.step);
    // A line has room for one message: that of the current step, or else of its last.
    const spoken = new Map([...steps, ...(current ? [current] : [])].map((step) => [lineOf(step), step]));
    editor.setDecorations(
      this.numbers,
      steps.map((step) => numberOf(step, step === current)),
    );
    editor.setDecorations(
      this.messages,
      [...spoken].map(([line, step]) => messageOf(step, step === current, document.lineAt(line).range)),
    );
    editor.setDecorations(this.currentLine, current ? [new Range(lineOf(current), 0, lineOf(current), 0)] : []);
  }
}

function inOrder(steps: readonly StepView[]): StepView[] {
  return steps.flatMap((step) => [step, ...inOrder(step.children)]);
}

function lineOf({ location }: StepView): number {
  return location.range.start.line;
}

function colorOf({ kind }: StepView): ThemeColor {
  return kind === "report" ? LAST_STEP : STEP;
}

function numberOf(step: StepView, isCurrent: boolean): DecorationOptions {
  const ink = colorOf(step);
  const colors = isCurrent ? { color: PAPER, backgroundColor: ink } : { color: ink };
  const before = { contentText: `\u2009${step.number}\u2009`, borderColor: ink, ...colors };
  return { range: rangeOf(step.location.range), renderOptions: { before } };
}

function messageOf(step: StepView, isCurrent: boolean, line: Range): DecorationOptions {
  // The line is short of room, and most pointers are not null.
  const values = isCurrent
    ? knownValues({ ...step, values: step.values.filter(([, value]) => value !== "not null") })
    : "";
  const contentText = `${step.number}.${SPACE}${plain(step.message)}${values && ` (${values})`}`;
  const after = { contentText, color: colorOf(step), fontWeight: isCurrent ? "bold" : "normal" };
  return { range: new Range(line.end, line.end), renderOptions: { after } };
}
