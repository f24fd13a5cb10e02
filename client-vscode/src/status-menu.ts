/** All that is known of how a file was analyzed, with the things that one may do about it. */
import { commands, env, type QuickPickItem, QuickPickItemKind, ThemeIcon, window } from "vscode";
import { commands as serverCommands, type FileStatus, type ProblemView } from "../../shared/protocol";
import { fileNameOf, goTo } from "./places";
import type { Server } from "./server";
import { plain } from "./wording";

interface Entry extends QuickPickItem {
  readonly run?: () => unknown;
}

export async function showStatus(server: Server, uri: string): Promise<void> {
  const status = await server.request("bugpath/status", { uri });
  if (!status) return;
  const entries = [
    ...section("Problems", status.problems.map(problemEntry)),
    ...section("Flags", status.flagsOrigin ? [flagsEntry(status)] : []),
    ...section("Actions", [
      action("list-tree", "Show the Bug Paths view", "bugpath.paths.focus"),
      action("refresh", "Analyze this file", serverCommands.analyzeFile, uri),
      action("run-all", "Analyze the workspace", serverCommands.analyzeWorkspace),
      action("gear", "Open the settings", "workbench.action.openSettings", "@ext:bugpath.bugpath"),
      action("output", "Show the log", "bugpath.showLog"),
    ]),
  ];
  const chosen = await window.showQuickPick(entries, { title: fileNameOf(uri), placeHolder: plain(status.summary) });
  await chosen?.run?.();
}

export function describeFlags({ flags, flagsOrigin }: FileStatus): string {
  return flagsOrigin && `Flags ${flagsOrigin}: ${flags.join(" ") || "none"}`;
}

export function describeSkipped({ skipped }: ProblemView): string {
  return skipped.length > 0 ? `Not analyzed: ${skipped.join(", ")}` : "";
}

function section(label: string, entries: readonly Entry[]): Entry[] {
  return entries.length > 0 ? [{ label, kind: QuickPickItemKind.Separator }, ...entries] : [];
}

function problemEntry(problem: ProblemView): Entry {
  const { message, location } = problem;
  return {
    iconPath: new ThemeIcon("warning"),
    label: plain(message),
    detail: [`${fileNameOf(location.uri)}:${location.range.start.line + 1}`, describeSkipped(problem)]
      .filter(Boolean)
      .join(" · "),
    run: () => goTo(location),
  };
}

function flagsEntry({ flags, flagsOrigin }: FileStatus): Entry {
  return {
    iconPath: new ThemeIcon("copy"),
    label: flags.join(" ") || "No flags",
    detail: `Flags ${flagsOrigin}`,
    run: () => env.clipboard.writeText(flags.join(" ")),
  };
}

function action(icon: string, label: string, command: string, ...args: unknown[]): Entry {
  return { iconPath: new ThemeIcon(icon), label, run: () => commands.executeCommand(command, ...args) };
}
