/** The requests and commands of shared/protocol.ts. */
import { dirname, join, relative } from "node:path";
import {
  type CancellationToken,
  ErrorCodes,
  MessageType,
  RequestType,
  ResponseError,
  type WorkDoneProgressReporter,
} from "vscode-languageserver";
import {
  type ClientNotifications,
  commands,
  type PathSelection,
  type ReportTarget,
  type Requests,
} from "../../../shared/protocol";
import { PROJECT_SETTINGS_FILE } from "../../../shared/settings";
import { messageOf } from "../support/usage-error";
import { analyzeWorkspace, describeTotals } from "./analyze-workspace";
import { controlFlowGraph } from "./control-flow";
import type { FileName } from "./documents";
import { describeStep } from "./path-display";
import type { Session } from "./session";
import { describeStatus, statusOf } from "./status";
import { stepsOf } from "./views";

type Handlers = {
  readonly [M in keyof Requests]: (
    params: Requests[M]["params"],
    token: CancellationToken,
  ) => Requests[M]["result"] | Promise<Requests[M]["result"]>;
};

export function serveExtensions(session: Session): void {
  const { connection, documents, publisher, results, scheduler, walk } = session;
  const handlers: Handlers = {
    "bugpath/status": ({ uri }) => {
      const name = documents.nameAt(uri);
      return name ? statusOf(session, name) : null;
    },
    "bugpath/reports": ({ uri }) => {
      if (uri === undefined)
        return results
          .all()
          .map((name) => publisher.reportsOf(name))
          .filter(({ reports }) => reports.length > 0);
      const name = documents.nameAt(uri);
      return name ? [publisher.reportsOf(name)] : [];
    },
    "bugpath/selectPath": ({ target, step }) => {
      walk.select(target ?? undefined, step);
      return publisher.selectionChanged();
    },
    "bugpath/step": ({ by, from }) => {
      walk.move(by, from ?? undefined);
      return publisher.selectionChanged();
    },
    "bugpath/analyzeFile": async ({ uri }) => {
      const name = documents.nameAt(uri);
      if (name) await scheduler.analyze(name);
      return name ? statusOf(session, name) : null;
    },
    "bugpath/analyzeWorkspace": ({ workDoneToken }, token) =>
      analyzeWorkspace(session, token, connection.window.attachWorkDoneProgress(workDoneToken)),
    "bugpath/controlFlowGraph": ({ uri, position }) => {
      const document = documents.get(uri);
      return document ? controlFlowGraph(session, document, position) : null;
    },
  };
  for (const [method, handle] of Object.entries(handlers)) {
    connection.onRequest(new RequestType<unknown, unknown, void>(method), (params, token) =>
      handle((params ?? {}) as never, token),
    );
  }
  connection.onNotification("bugpath/trustChanged", ({ trusted }: ClientNotifications["bugpath/trustChanged"]) =>
    session.reconfigure({ trusted: trusted === true }),
  );
  connection.onExecuteCommand(({ command, arguments: given }, token, progress) =>
    execute(session, command, given ?? [], token, progress),
  );
}

async function execute(
  session: Session,
  command: string,
  [first, second]: readonly unknown[],
  token: CancellationToken,
  progress: WorkDoneProgressReporter,
): Promise<unknown> {
  const { documents, scheduler, walk } = session;
  const target = first && typeof first === "object" ? (first as ReportTarget) : undefined;
  const named = (): FileName => {
    const name = typeof first === "string" ? documents.nameAt(first) : undefined;
    if (!name) throw new ResponseError(ErrorCodes.InvalidParams, `${command} takes the URI of a file`);
    return name;
  };
  switch (command) {
    case commands.showPath:
      walk.select(target);
      return reveal(session);
    case commands.hidePath:
      walk.select(undefined);
      return reveal(session);
    case commands.nextStep:
    case commands.previousStep:
      walk.move(command === commands.nextStep ? 1 : -1, target);
      return reveal(session);
    case commands.analyzeFile:
      await Promise.all((first === undefined ? documents.all() : [named()]).map((name) => scheduler.analyze(name)));
      return null;
    case commands.analyzeWorkspace: {
      const totals = await analyzeWorkspace(session, token, progress);
      session.tell(MessageType.Info, describeTotals(totals));
      return totals;
    }
    case commands.showStatus: {
      const status = statusOf(session, named());
      session.tell(MessageType.Info, describeStatus(status));
      return status;
    }
    case commands.disableChecker:
      if (typeof second !== "string")
        throw new ResponseError(ErrorCodes.InvalidParams, `${command} takes a URI and a checker's name`);
      return disableChecker(session, named(), second);
    default:
      throw new ResponseError(ErrorCodes.InvalidParams, `There is no command ${command}`);
  }
}

/** Takes the editor to the current step; and tells it, unless the editor is sure to draw it. */
function reveal(session: Session): PathSelection | null {
  const { client, connection, publisher, walk } = session;
  const [selection, tracked] = [publisher.selectionChanged(), walk.tracked()];
  if (!selection || !tracked) return null;
  const { uri, range } = selection.location;
  if (client.showsDocuments)
    connection.window.showDocument({ uri, selection: range, takeFocus: true }).catch(() => undefined);
  const step = stepsOf(tracked)[selection.step - 1];
  const isDrawn = client.showsDocuments && (client.refreshes.hints || client.options.pathDisplay === "client");
  if (step && !isDrawn)
    session.tell(
      MessageType.Info,
      `${describeStep(step)}, on line ${range.start.line + 1} in \`${step.functionName}\``,
    );
  return selection;
}

async function disableChecker(session: Session, { file }: FileName, checker: string): Promise<null> {
  const { roots, scheduler, workspace } = session;
  const root = roots
    .filter((folder) => !relative(folder, file).startsWith(".."))
    .sort((left, right) => right.length - left.length)[0];
  const settingsFile =
    (await workspace.setupOf(file)).settingsFile ?? join(root ?? dirname(file), PROJECT_SETTINGS_FILE);
  const { disableCheck } = await import("../project/planning/settings/disable-check");
  try {
    disableCheck(settingsFile, checker);
  } catch (error) {
    session.tell(MessageType.Error, messageOf(error));
    return null;
  }
  scheduler.changedOnDisk([settingsFile]);
  session.tell(MessageType.Info, `Turned ${checker} off in ${settingsFile}`);
  return null;
}
