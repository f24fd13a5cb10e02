import {
  CodeActionKind,
  type Connection,
  DidChangeConfigurationNotification,
  DidChangeWorkspaceFoldersNotification,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { version } from "../../../package.json";
import { commands } from "../../../shared/protocol";
import type { Workspace, WorkspaceOptions } from "../project/workspace-interface";
import type { Client } from "./client";
import { codeActions } from "./code-actions";
import type { Document } from "./documents";
import { serveExtensions } from "./extensions";
import { codeLenses, hover, inlayHints } from "./path-display";
import { Session } from "./session";
import { statusOf } from "./status";
import { documentSymbols, flatSymbols, foldingRanges, selectionRanges } from "./structure";
import { pathOf } from "./uris";

/** Serves one client. Until it has sent `initialize`, nothing else is answered. */
export function serve(connection: Connection, openWorkspace: (options: WorkspaceOptions) => Workspace): void {
  let session: Session | undefined;
  connection.onInitialize((params) => {
    if (!session) {
      session = new Session(connection, params, openWorkspace);
      followDocuments(session);
      followWorkspace(session);
      answerRequests(session);
      serveExtensions(session);
    }
    return { capabilities: capabilitiesFor(session.client), serverInfo: { name: "bugpath", version } };
  });
  connection.onShutdown(() => session?.close());
  connection.listen();
}

function capabilitiesFor(client: Client): ServerCapabilities {
  return {
    positionEncoding: client.encoding,
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: { includeText: false } },
    diagnosticProvider: client.pullsDiagnostics
      ? { identifier: "bugpath", interFileDependencies: true, workspaceDiagnostics: true }
      : undefined,
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.Source] },
    codeLensProvider: { resolveProvider: false },
    inlayHintProvider: client.options.pathDisplay !== "client",
    hoverProvider: true,
    documentSymbolProvider: { label: "bugpath" },
    foldingRangeProvider: true,
    selectionRangeProvider: true,
    executeCommandProvider: { commands: Object.values(commands), workDoneProgress: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

function followDocuments(session: Session): void {
  const { connection, documents, fileChanges, publisher, scheduler } = session;
  connection.onDidOpenTextDocument(({ textDocument }) => {
    const document = documents.open(textDocument, session.roots[0]);
    if (!document) return;
    scheduler.consider(document, "save");
    publisher.textChanged(document);
  });
  connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
    const document = documents.get(textDocument.uri);
    if (!document) return;
    document.change(textDocument.version, contentChanges);
    scheduler.edited(document);
    publisher.textChanged(document);
  });
  connection.onDidSaveTextDocument(({ textDocument, text }) => {
    const document = documents.get(textDocument.uri);
    if (!document) return fileChanges.changed([pathOf(textDocument.uri) ?? []].flat());
    if (typeof text === "string") document.change(document.version, [{ text }]);
    scheduler.saved(document);
  });
  connection.onDidCloseTextDocument(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    if (!document) return;
    documents.close(document);
    scheduler.closed(document);
    publisher.textChanged(document);
    fileChanges.update();
  });
}

function followWorkspace(session: Session): void {
  const { client, connection, fileChanges } = session;
  connection.onInitialized(() => {
    session.refreshSettings();
    // A client that refuses a registration only loses what it was for.
    fileChanges.register().catch(() => undefined);
    if (client.registersSettings)
      connection.client
        .register(DidChangeConfigurationNotification.type, { section: "bugpath" })
        .catch(() => undefined);
  });
  connection.onDidChangeConfiguration(({ settings }) =>
    session.refreshSettings((settings as { bugpath?: unknown } | null)?.bugpath),
  );
  connection.onDidChangeWatchedFiles(({ changes }) =>
    fileChanges.changed(changes.flatMap(({ uri }) => pathOf(uri) ?? [])),
  );
  connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) =>
    session.foldersChanged(event.added, event.removed),
  );
}

function answerRequests(session: Session): void {
  const { client, connection, documents, publisher, scheduler } = session;
  const inDocument =
    <P extends { textDocument: { uri: string } }, R>(answer: (document: Document, params: P) => R) =>
    (params: P) => {
      const document = documents.get(params.textDocument.uri);
      return document ? answer(document, params) : null;
    };
  connection.onCodeAction(inDocument((document, params) => codeActions(session, document, params)));
  connection.onHover(inDocument((document, { position }) => hover(session, document, position)));
  connection.onCodeLens(inDocument((document) => codeLenses(session, document)));
  connection.languages.inlayHint.on(inDocument((document, { range }) => inlayHints(session, document, range)));
  connection.onFoldingRanges(inDocument(foldingRanges));
  connection.onSelectionRanges(inDocument((document, { positions }) => selectionRanges(document, positions)));
  connection.onDocumentSymbol(
    inDocument(async (document) => {
      const symbols = await documentSymbols(document);
      return client.nestsSymbols ? symbols : flatSymbols(document.uri, symbols);
    }),
  );

  connection.languages.diagnostics.onWorkspace(({ previousResultIds }) =>
    publisher.pullWorkspace(previousResultIds ?? []),
  );
  connection.languages.diagnostics.on(async ({ textDocument, previousResultId }) => {
    const name = documents.nameAt(textDocument.uri);
    if (name) {
      // A client that cannot be told to ask again gets no second chance: it asks after an edit, and not after a save.
      if (!client.refreshes.diagnostics && statusOf(session, name).edited) scheduler.consider(name, "save");
      await scheduler.settled(name.key, client.refreshes.diagnostics ? "news" : "done");
    }
    return publisher.pullDocument(name, previousResultId);
  });
}
