import { window } from "vscode";
import { commands, type PathSelection, type ReportTarget } from "../../shared/protocol";
import type { GraphPanel } from "./graph-panel";
import { CHOOSE_STEP } from "./paths-view";
import { goTo } from "./places";
import type { Server } from "./server";
import { showStatus } from "./status-menu";

/** By name. The server's code lenses and actions give them arguments; keys and the palette mean the cursor's place. */
export function userCommands(server: Server, graph: GraphPanel): Record<string, (...args: never[]) => unknown> {
  const select = (target: ReportTarget | undefined, step?: number) =>
    server.request("bugpath/selectPath", { target, step });
  const walk = async (by: number) => visit(await server.request("bugpath/step", { by, from: cursor() }));
  return {
    // A context menu passes the file's URI instead of a report.
    [commands.showPath]: async (given?: object) =>
      visit(await select(given && "id" in given ? { id: String(given.id) } : cursor())),
    [commands.nextStep]: () => walk(1),
    [commands.previousStep]: () => walk(-1),
    [commands.hidePath]: () => select(undefined),
    // The focus stays in the view, so that its arrow keys go on working.
    [CHOOSE_STEP]: async (id: string, step: number) => visit(await select({ id }, step), true),
    [commands.analyzeFile]: (uri = cursor()?.uri) => uri && server.request("bugpath/analyzeFile", { uri }),
    [commands.analyzeWorkspace]: () => server.execute(commands.analyzeWorkspace),
    [commands.showStatus]: (uri = cursor()?.uri) => uri && showStatus(server, uri),
    [commands.disableChecker]: (uri: string, checker: string) => server.execute(commands.disableChecker, uri, checker),
    "bugpath.showGraph": () => graph.open(),
    "bugpath.showLog": () => server.log.show(),
    "bugpath.restart": () => server.restart(),
  };
}

function cursor(): Extract<ReportTarget, { uri: string }> | undefined {
  const editor = window.activeTextEditor;
  if (!editor) return undefined;
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character } };
}

async function visit(selection: PathSelection | null, preserveFocus = false): Promise<void> {
  if (selection) await goTo(selection.location, preserveFocus);
  else window.setStatusBarMessage("bugpath has no report in this file", 4000);
}
