/** The status bar's word on the active file: whether it was analyzed, and with what outcome. */
import { commands, Disposable, languages, StatusBarAlignment, ThemeColor, window } from "vscode";
import { commands as serverCommands, type FileStatus } from "../../shared/protocol";
import { normalized } from "./places";
import { type Server, SOURCE_FILES } from "./server";
import { describeFlags, describeSkipped } from "./status-menu";
import { counted, tooltip } from "./wording";

const WARNING = new ThemeColor("statusBarItem.warningBackground");
const ERROR = new ThemeColor("statusBarItem.errorBackground");
/** A tooltip does not scroll. The menu has them all. */
const MAX_PROBLEMS = 5;

export class StatusItem implements Disposable {
  private readonly item = window.createStatusBarItem("bugpath.status", StatusBarAlignment.Left);
  private readonly statuses = new Map<string, FileStatus>();
  private readonly subscriptions: Disposable;

  constructor(private readonly server: Server) {
    this.item.name = "bugpath";
    this.subscriptions = Disposable.from(
      this.item,
      window.onDidChangeActiveTextEditor(() => this.show()),
      server.onStatus((status) => {
        this.statuses.set(normalized(status.uri), status);
        this.show();
      }),
      server.onDidStop(() => {
        this.statuses.clear();
        this.show();
      }),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private show(): void {
    const document = window.activeTextEditor?.document;
    const status = document && this.statuses.get(document.uri.toString());
    void commands.executeCommand("setContext", "bugpath.fileHasReports", !!status?.reportCount);
    if (!document || !languages.match(SOURCE_FILES, document)) return this.item.hide();
    Object.assign(this.item, this.server.isDown ? STOPPED : looksOf(status));
    this.item.show();
  }
}

const STOPPED = {
  text: "$(error) bugpath: stopped",
  tooltip: "The server is not running, so nothing is analyzed. Click to start it.",
  backgroundColor: ERROR,
  command: "bugpath.restart",
};

function looksOf(status: FileStatus | undefined) {
  const { state = "waiting", reportCount = 0, edited = false, summary = "", problems = [] } = status ?? {};
  const reports = counted(reportCount, "report");
  const [icon, words] = {
    waiting: ["circle-large-outline", "not analyzed yet"],
    analyzing: ["sync~spin", "analyzing"],
    analyzed: [reportCount > 0 ? "bug" : "check", reports],
    partial: ["warning", `partly analyzed, ${reports}`],
    "not-analyzed": ["circle-slash", "not analyzed"],
  }[state];
  const shown = problems.slice(0, MAX_PROBLEMS).map((problem) => `${problem.message} ${describeSkipped(problem)}`);
  return {
    text: `$(${icon}) bugpath: ${words}${edited && state !== "analyzing" ? " (edited since)" : ""}`,
    tooltip: tooltip([summary, status ? describeFlags(status) : "", ...shown, "Click for more."]),
    backgroundColor: state === "partial" || state === "not-analyzed" ? WARNING : undefined,
    command: serverCommands.showStatus,
  };
}
