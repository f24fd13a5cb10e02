/** The Bug Paths view: files, their reports, and the steps of each, nested by call. */
import {
  Disposable,
  EventEmitter,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  type TreeView,
  Uri,
  window,
  workspace,
} from "vscode";
import type { EditorLocation, FileReports, PathSelection, ReportView, StepView } from "../../shared/protocol";
import type { Severity, StepKind } from "../../shared/report";
import { fileNameOf, normalized } from "./places";
import type { Server } from "./server";
import { counted, knownValues, plain, tooltip } from "./wording";

export const CHOOSE_STEP = "bugpath.chooseStep";

const ERROR = new ThemeIcon("error", new ThemeColor("problemsErrorIcon.foreground"));
const WARNING = new ThemeIcon("warning", new ThemeColor("problemsWarningIcon.foreground"));
const SEVERITY_ICONS: Record<Severity, ThemeIcon> = {
  critical: ERROR,
  high: ERROR,
  medium: WARNING,
  low: WARNING,
  unspecified: WARNING,
  style: new ThemeIcon("info", new ThemeColor("problemsInfoIcon.foreground")),
};

const STEP_ICONS: Record<StepKind, ThemeIcon> = {
  event: new ThemeIcon("circle-small-filled"),
  assumption: new ThemeIcon("question"),
  condition: new ThemeIcon("git-branch"),
  call: new ThemeIcon("arrow-right"),
  return: new ThemeIcon("arrow-left"),
  macro: new ThemeIcon("symbol-numeric"),
  report: new ThemeIcon("bug", new ThemeColor("bugpath.lastStep")),
};

class Row extends TreeItem {
  parent: Row | undefined;

  constructor(
    label: string,
    readonly children: readonly Row[],
    { collapsibleState = TreeItemCollapsibleState.Expanded, ...looks }: Partial<TreeItem>,
  ) {
    super(label, children.length > 0 ? collapsibleState : TreeItemCollapsibleState.None);
    Object.assign(this, looks);
    for (const child of children) child.parent = this;
  }

  find(id: string): Row | undefined {
    return this.id === id
      ? this
      : this.children.reduce<Row | undefined>((row, child) => row ?? child.find(id), undefined);
  }
}

export class PathsView implements TreeDataProvider<Row>, Disposable {
  private readonly files = new Map<string, Row>();
  private readonly changed = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view: TreeView<Row>;
  private readonly subscriptions: Disposable;
  private currentStep: string | undefined;

  constructor(server: Server) {
    this.view = window.createTreeView("bugpath.paths", { treeDataProvider: this, showCollapseAll: true });
    this.subscriptions = Disposable.from(
      this.view,
      this.changed,
      this.view.onDidChangeVisibility(() => this.revealCurrentStep()),
      server.onReports((file) => this.update(file)),
      server.onSelection(({ selection }) => this.follow(selection)),
      server.onDidStop(() => {
        this.files.clear();
        this.refresh();
      }),
    );
  }

  getChildren(row?: Row): Row[] {
    if (row) return [...row.children];
    return [...this.files].sort(([left], [right]) => left.localeCompare(right)).map(([, file]) => file);
  }

  getParent(row: Row): Row | undefined {
    return row.parent;
  }

  getTreeItem(row: Row): Row {
    return row;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private update({ uri, reports }: FileReports): void {
    const file = normalized(uri);
    if (reports.length > 0) this.files.set(file, fileRow(file, reports));
    else this.files.delete(file);
    this.refresh();
  }

  private refresh(): void {
    const value = [...this.files.values()].reduce((sum, { children }) => sum + children.length, 0);
    this.view.badge = { value, tooltip: counted(value, "report") };
    this.changed.fire(undefined);
  }

  private follow(selection: PathSelection | null): void {
    const step = selection ? stepId(normalized(selection.uri), selection.report, selection.step) : undefined;
    if (step === this.currentStep) return;
    this.currentStep = step;
    this.revealCurrentStep();
  }

  private revealCurrentStep(): void {
    const { currentStep, view } = this;
    if (!currentStep || !view.visible) return;
    const row = this.getChildren()
      .map((file) => file.find(currentStep))
      .find(Boolean);
    // New reports may replace the row before it is shown.
    if (row) view.reveal(row).then(undefined, () => undefined);
  }
}

function fileRow(file: string, reports: readonly ReportView[]): Row {
  const resourceUri = Uri.parse(file);
  const folder = workspace.asRelativePath(resourceUri).replace(/[\\/]?[^\\/]*$/, "");
  const inOrder = reports.toSorted((left, right) => left.location.range.start.line - right.location.range.start.line);
  const rows = inOrder.map((report) => reportRow(file, report));
  const description = [folder, counted(reports.length, "report")].filter(Boolean).join(" · ");
  return new Row(fileNameOf(file), rows, { id: file, resourceUri, iconPath: ThemeIcon.File, description });
}

function reportRow(file: string, report: ReportView): Row {
  const { title, message, checker, cwe, severity, functionName, location, analyzer } = report;
  const labels = [checker, `${severity} severity`, cwe > 0 && `CWE-${cwe}`, analyzer && `found by ${analyzer}`];
  const rows = report.steps.map((step) => stepRow(file, report, step));
  return new Row(title, rows, {
    id: `${file} ${report.id}`,
    collapsibleState: TreeItemCollapsibleState.Collapsed,
    iconPath: SEVERITY_ICONS[severity],
    description: [functionName, describePlace(file, location)].filter(Boolean).join(", "),
    tooltip: tooltip([message, labels.filter(Boolean).join(" · ")]),
    command: { title: "Show the path", command: CHOOSE_STEP, arguments: [report.id, report.stepCount] },
  });
}

function stepRow(file: string, report: ReportView, step: StepView): Row {
  const { number, kind, message, location, functionName } = step;
  const place = describePlace(file, location);
  const rows = step.children.map((child) => stepRow(file, report, child));
  return new Row(`${number}. ${plain(message)}`, rows, {
    id: stepId(file, report, number),
    iconPath: STEP_ICONS[kind],
    description: place,
    tooltip: tooltip([message, knownValues(step), `In \`${functionName}\`, ${place}`]),
    command: { title: "Go to the step", command: CHOOSE_STEP, arguments: [report.id, number] },
  });
}

function stepId(file: string, report: ReportView, number: number): string {
  return `${file} ${report.id} ${number}`;
}

function describePlace(file: string, { uri, range }: EditorLocation): string {
  return `${normalized(uri) === file ? "line " : `${fileNameOf(uri)}:`}${range.start.line + 1}`;
}
