import { setTimeout as delay } from "node:timers/promises";
import {
  type Connection,
  type InitializeParams,
  MessageType,
  ShowMessageNotification,
  type WorkspaceFolder,
} from "vscode-languageserver";
import type { SettingsLayer } from "../../../shared/settings";
import type { Workspace, WorkspaceOptions } from "../project/workspace-interface";
import { messageOf } from "../support/usage-error";
import { type Client, describeClient } from "./client";
import { Documents } from "./documents";
import { FileChanges } from "./file-changes";
import { PathWalk } from "./path-walk";
import { Publisher } from "./publisher";
import { Results } from "./results";
import { Scheduler, type SchedulerEvents } from "./scheduler";
import { pathOf } from "./uris";

/** A client that promised its settings and does not send them holds up analysis no longer than this. */
const SETTINGS_PATIENCE_MS = 1000;

/** All that the server knows while it serves one client. */
export class Session {
  readonly client: Client;
  readonly workspace: Workspace;
  readonly documents: Documents;
  readonly results = new Results();
  readonly scheduler: Scheduler;
  readonly walk: PathWalk;
  readonly publisher = new Publisher(this);
  readonly fileChanges = new FileChanges(this);
  roots: readonly string[];
  private editorSettings: unknown;
  private isTrusted: boolean;
  private inForce: string;
  private configured: Promise<void> = Promise.resolve();

  constructor(
    readonly connection: Connection,
    params: InitializeParams,
    openWorkspace: (options: WorkspaceOptions) => Workspace,
  ) {
    this.client = describeClient(params);
    const { encoding, options } = this.client;
    const folders = params.workspaceFolders ?? (params.rootUri ? [{ uri: params.rootUri }] : []);
    this.roots = folders.length === 0 && params.rootPath ? [params.rootPath] : pathsOf(folders);
    this.editorSettings = options.settings;
    this.isTrusted = options.trusted !== false;
    this.inForce = JSON.stringify(this.workspaceOptions());
    this.workspace = openWorkspace(this.workspaceOptions());
    this.documents = new Documents(encoding);
    this.walk = new PathWalk(this.documents, this.results);
    const events: SchedulerEvents = {
      resultsChanged: (files, analyzed) => {
        this.publisher.resultsChanged(files, analyzed);
        if (analyzed && this.documents.withKey(analyzed.key)) this.fileChanges.update();
      },
      statusChanged: (name) => this.publisher.statusChanged(name),
      failed: (error) => this.tell(MessageType.Error, `The analysis failed: ${messageOf(error)}`),
    };
    this.scheduler = new Scheduler(
      this.workspace,
      this.documents,
      encoding,
      this.results,
      events,
      () => this.configured,
    );
  }

  tell(type: MessageType, message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, { type, message: `bugpath: ${message}` });
  }

  /** Asks the client for its settings if it answers that; or else takes those that it has sent. */
  refreshSettings(sent?: unknown): void {
    if (!this.client.givesSettings) return sent ? this.reconfigure({ settings: sent }) : undefined;
    const answered = this.connection.workspace.getConfiguration("bugpath").then(
      (settings: unknown) => this.reconfigure({ settings: settings ?? sent ?? this.client.options.settings }),
      () => this.reconfigure({ settings: sent ?? this.editorSettings }),
    );
    this.configured = Promise.race([answered, delay(SETTINGS_PATIENCE_MS, undefined, { ref: false })]);
  }

  foldersChanged(added: readonly WorkspaceFolder[], removed: readonly WorkspaceFolder[]): void {
    const gone = pathsOf(removed);
    this.reconfigure({
      roots: [...new Set([...this.roots.filter((root) => !gone.includes(root)), ...pathsOf(added)])],
    });
  }

  reconfigure(change: { settings?: unknown; roots?: readonly string[]; trusted?: boolean }): void {
    if ("settings" in change) this.editorSettings = change.settings;
    this.roots = change.roots ?? this.roots;
    this.isTrusted = change.trusted ?? this.isTrusted;
    const options = this.workspaceOptions();
    if (JSON.stringify(options) === this.inForce) return;
    this.inForce = JSON.stringify(options);
    this.workspace.configure(options);
    for (const document of this.documents.all()) this.scheduler.consider(document, "save");
  }

  async close(): Promise<void> {
    for (const document of this.documents.all()) this.documents.close(document);
    this.scheduler.stop();
    await this.workspace.close();
  }

  private workspaceOptions(): WorkspaceOptions {
    // The workspace checks each setting, and tells of those that are wrong.
    const settings = { ...(typeof this.editorSettings === "object" ? this.editorSettings : {}) } as SettingsLayer;
    const { trustedCompilers, plugins, ...harmless } = settings;
    return { roots: this.roots, settings: this.isTrusted ? settings : harmless };
  }
}

function pathsOf(folders: readonly { readonly uri: string }[]): string[] {
  return folders.flatMap(({ uri }) => pathOf(uri) ?? []);
}
