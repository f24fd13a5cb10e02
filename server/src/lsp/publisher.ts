import {
  CodeLensRefreshRequest,
  type Diagnostic,
  DiagnosticRefreshRequest,
  type DocumentDiagnosticReport,
  InlayHintRefreshRequest,
  MessageType,
  type PreviousResultId,
  type WorkspaceDiagnosticReport,
  type WorkspaceDocumentDiagnosticReport,
} from "vscode-languageserver";
import type { FileReports, ServerNotifications } from "../../../shared/protocol";
import type { Problem } from "../../../shared/report";
import { diagnosticsOf } from "./diagnostics";
import type { FileName } from "./documents";
import { filesOf } from "./results";
import type { Session } from "./session";
import { statusOf } from "./status";
import { standingReports, viewOf } from "./views";

interface Published {
  readonly key: string;
  readonly diagnostics: Diagnostic[];
  readonly serialized: string;
  readonly resultId: string;
}

/** Tells the client what has changed, and only that: diagnostics by push or for pull, and the extensions' news. */
export class Publisher {
  /** By URI. A file with no diagnostics has no entry. */
  private readonly published = new Map<string, Published>();
  /** The URIs of which a pull last gave diagnostics. A client keeps those of a closed file until it is told otherwise. */
  private readonly pulled = new Set<string>();
  private readonly lastSent = new Map<string, string>();
  private readonly settingsFaults = new Set<string>();
  private readonly moved = new Map<string, FileName>();
  private revision = 0;

  constructor(private readonly session: Session) {}

  /** `analyzed` is pushed even if nothing in it has changed, so that the client sees that the analysis has ended. */
  resultsChanged(files: readonly FileName[], analyzed?: FileName): void {
    const { client, results } = this.session;
    const distinct = [...new Map(files.map((name) => [name.key, name])).values()];
    const changed = distinct.filter((name) => this.publish(name, name.key === analyzed?.key));
    if (client.pullsDiagnostics && client.refreshes.diagnostics && changed.length > 0)
      this.ask(DiagnosticRefreshRequest.method);
    for (const name of distinct) {
      if (client.options.notifications) this.notifyOnce("bugpath/reportsChanged", name.key, this.reportsOf(name));
      this.statusChanged(name);
    }
    if (client.refreshes.lenses && (analyzed || changed.length > 0)) this.ask(CodeLensRefreshRequest.method);
    this.selectionChanged();
    if (analyzed) this.showSettingsFaults(results.of(analyzed.key)?.problems ?? []);
  }

  /** What lies in an edited file has moved. In a burst of edits, that is worked out once. */
  textChanged(name: FileName): void {
    if (this.moved.size === 0) setTimeout(() => this.flush(), 0);
    this.moved.set(name.key, name);
  }

  statusChanged(name: FileName): void {
    const { client, documents } = this.session;
    if (!client.options.notifications) return;
    if (documents.withKey(name.key)) this.notifyOnce("bugpath/statusChanged", name.key, statusOf(this.session, name));
    else this.lastSent.delete(`bugpath/statusChanged ${name.key}`);
  }

  /** Returns the selection. */
  selectionChanged(): ServerNotifications["bugpath/selectionChanged"]["selection"] {
    const { client, walk } = this.session;
    const selection = walk.selection();
    if (this.notifyOnce("bugpath/selectionChanged", "", { selection })) {
      if (client.refreshes.hints && client.options.pathDisplay !== "client") this.ask(InlayHintRefreshRequest.method);
      if (client.refreshes.lenses) this.ask(CodeLensRefreshRequest.method);
    }
    return selection;
  }

  reportsOf(name: FileName): FileReports {
    const { documents, results } = this.session;
    return { uri: documents.uriFor(name), reports: standingReports(results.of(name.key)).map(viewOf) };
  }

  pullDocument(name: FileName | undefined, previousResultId: string | undefined): DocumentDiagnosticReport {
    this.flush();
    const uri = name ? this.session.documents.uriFor(name) : "";
    const { diagnostics = [], resultId = "0" } = this.published.get(uri) ?? {};
    if (diagnostics.length > 0) this.pulled.add(uri);
    return resultId === previousResultId
      ? { kind: "unchanged", resultId }
      : { kind: "full", resultId, items: diagnostics };
  }

  /** The diagnostics of the files that are not open. */
  pullWorkspace(previous: readonly PreviousResultId[]): WorkspaceDiagnosticReport {
    const { documents } = this.session;
    const known = new Map(previous.map(({ uri, value }) => [uri, value]));
    const open = new Set(documents.all().map(({ uri }) => uri));
    const uris = [...new Set([...this.published.keys(), ...known.keys(), ...this.pulled])].filter(
      (uri) => !open.has(uri),
    );
    const items = uris.map((uri): WorkspaceDocumentDiagnosticReport => {
      const { diagnostics = [], resultId = "0" } = this.published.get(uri) ?? {};
      const report = { uri, version: null, resultId };
      return !this.pulled.delete(uri) && resultId === known.get(uri)
        ? { ...report, kind: "unchanged" }
        : { ...report, kind: "full", items: diagnostics };
    });
    return { items };
  }

  private flush(): void {
    const names = [...this.moved.values()];
    this.moved.clear();
    if (names.length === 0) return;
    this.resultsChanged(names.flatMap((name) => [name, ...this.session.results.concerning(name.key).flatMap(filesOf)]));
  }

  /** Returns whether the file's diagnostics have changed. */
  private publish(name: FileName, force: boolean): boolean {
    const { documents, results } = this.session;
    const uri = documents.uriFor(name);
    const diagnostics = diagnosticsOf(results, name.key);
    // The editor may have opened the file under another name than the one that was used so far, or closed it.
    const renamed = [...this.published].filter(([other, { key }]) => key === name.key && other !== uri);
    for (const [other] of renamed) this.update(other, name.key, [], false);
    return (
      this.update(uri, name.key, diagnostics, force && documents.withKey(name.key) !== undefined) || renamed.length > 0
    );
  }

  private update(uri: string, key: string, diagnostics: Diagnostic[], force: boolean): boolean {
    const { client, connection, documents } = this.session;
    const serialized = JSON.stringify(diagnostics);
    const isChanged = serialized !== (this.published.get(uri)?.serialized ?? "[]");
    if (diagnostics.length === 0) this.published.delete(uri);
    else if (isChanged) this.published.set(uri, { key, diagnostics, serialized, resultId: String(++this.revision) });
    if (!client.pullsDiagnostics && (isChanged || force)) {
      void connection.sendDiagnostics({ uri, version: documents.withKey(key)?.version, diagnostics });
    }
    return isChanged;
  }

  /** Returns whether it is news. Saying that there is nothing is news only after something was said. */
  private notifyOnce<M extends keyof ServerNotifications>(
    method: M,
    subject: string,
    params: ServerNotifications[M],
  ): boolean {
    const isNothing =
      ("reports" in params && params.reports.length === 0) || ("selection" in params && !params.selection);
    const [slot, serialized] = [`${method} ${subject}`, isNothing ? undefined : JSON.stringify(params)];
    if (this.lastSent.get(slot) === serialized) return false;
    if (serialized === undefined) this.lastSent.delete(slot);
    else this.lastSent.set(slot, serialized);
    if (this.session.client.options.notifications) void this.session.connection.sendNotification(method, params);
    return true;
  }

  /** A wrong value in the editor's settings has no line to be shown at. */
  private showSettingsFaults(problems: readonly Problem[]): void {
    for (const { message, range } of problems) {
      if (range.file !== "" || this.settingsFaults.has(message)) continue;
      this.settingsFaults.add(message);
      this.session.tell(MessageType.Warning, message);
    }
  }

  private ask(refresh: string): void {
    // A client that declines to refresh shows the change when it next asks.
    this.session.connection.sendRequest(refresh).catch(() => undefined);
  }
}
