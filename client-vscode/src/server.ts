import { type Event, EventEmitter, type ExtensionContext, ExtensionMode, window, workspace } from "vscode";
import {
  type DynamicFeature,
  ExecuteCommandRequest,
  LanguageClient,
  State,
  type StaticFeature,
  TransportKind,
} from "vscode-languageclient/node";
import type { ClientNotifications, InitializationOptions, Requests, ServerNotifications } from "../../shared/protocol";
import { chosenSettings } from "./settings";

/** C++ is here for headers, which VS Code takes for C++, and for the files that the server hands to clang. */
export const SOURCE_FILES = ["c", "cpp"].flatMap((language) => [
  { language, scheme: "file" },
  { language, scheme: "untitled" },
]);

/** Leaves the server's commands to the extension, in which they need no arguments and outlive the server. */
class Client extends LanguageClient {
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const method = "registrationType" in feature ? feature.registrationType.method : undefined;
    if (method !== ExecuteCommandRequest.method) super.registerFeature(feature);
  }
}

/** The language server, with the types of shared/protocol.ts on what is said to it. */
export class Server {
  readonly log = window.createOutputChannel("bugpath", { log: true });
  readonly onStatus: Event<ServerNotifications["bugpath/statusChanged"]>;
  readonly onReports: Event<ServerNotifications["bugpath/reportsChanged"]>;
  readonly onSelection: Event<ServerNotifications["bugpath/selectionChanged"]>;
  private readonly client: Client;
  private readonly stopped = new EventEmitter<void>();
  /** All that the server has told is void from then on. */
  readonly onDidStop = this.stopped.event;

  constructor(context: ExtensionContext) {
    const command = {
      module: context.asAbsolutePath("server/dist/bugpath.js"),
      args: ["lsp"],
      transport: TransportKind.stdio,
      options: { cwd: context.extensionPath },
    };
    // Under the debugger it is the checkout's own build, whose source maps lead to the sources. See .vscode/launch.json.
    const debug = {
      ...command,
      module: context.asAbsolutePath("../../server/dist/bugpath.js"),
      options: { ...command.options, execArgv: ["--inspect=6009"] },
    };
    const isDeveloped = context.extensionMode === ExtensionMode.Development;
    this.client = new Client("bugpath", "bugpath", isDeveloped ? debug : command, {
      documentSelector: SOURCE_FILES,
      outputChannel: this.log,
      initializationOptions: (): InitializationOptions => ({
        trusted: workspace.isTrusted,
        pathDisplay: "client",
        briefHover: true,
        notifications: true,
      }),
      middleware: { workspace: { configuration: ({ items }) => items.map(chosenSettings) } },
    });
    this.onStatus = this.event("bugpath/statusChanged");
    this.onReports = this.event("bugpath/reportsChanged");
    this.onSelection = this.event("bugpath/selectionChanged");
    context.subscriptions.push(
      this.log,
      this.stopped,
      this.client.onDidChangeState(() => this.isDown && this.stopped.fire()),
      workspace.onDidGrantWorkspaceTrust(() => this.notify("bugpath/trustChanged", { trusted: true })),
    );
  }

  get isDown(): boolean {
    return this.client.state !== State.Running && this.client.state !== State.Starting;
  }

  async restart(): Promise<void> {
    await this.stop();
    // The client has already told the user why, and the status item offers another try.
    await this.client.start().catch(() => undefined);
  }

  async stop(): Promise<void> {
    // A server that does not answer in time is ended by force.
    if (this.client.isRunning()) await this.client.stop().catch(() => undefined);
  }

  request<M extends keyof Requests>(method: M, params: Requests[M]["params"]): Promise<Requests[M]["result"]> {
    return this.client.sendRequest(method, params);
  }

  execute(command: string, ...args: unknown[]): Promise<unknown> {
    return this.client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args });
  }

  /** The connection keeps one listener for a method, so an event lets several views share it. */
  private event<M extends keyof ServerNotifications>(method: M): Event<ServerNotifications[M]> {
    const emitter = new EventEmitter<ServerNotifications[M]>();
    this.client.onNotification(method, (params: ServerNotifications[M]) => emitter.fire(params));
    return emitter.event;
  }

  private notify<M extends keyof ClientNotifications>(method: M, params: ClientNotifications[M]): void {
    if (!this.isDown) void this.client.sendNotification(method, params);
  }
}
