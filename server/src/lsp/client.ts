import type { InitializeParams } from "vscode-languageserver";
import type { InitializationOptions } from "../../../shared/protocol";
import type { Encoding } from "./positions";

/** What the client can do. Diagnostics by push and code actions with plain edits need none of it. */
export interface Client {
  readonly options: InitializationOptions;
  readonly encoding: Encoding;
  readonly pullsDiagnostics: boolean;
  readonly refreshes: { readonly diagnostics: boolean; readonly lenses: boolean; readonly hints: boolean };
  readonly markdown: boolean;
  readonly nestsSymbols: boolean;
  readonly versionsEdits: boolean;
  readonly runsCommands: boolean;
  readonly showsDocuments: boolean;
  readonly givesSettings: boolean;
  readonly registersSettings: boolean;
  readonly watchesFiles: boolean;
}

export function describeClient({ capabilities, initializationOptions }: InitializeParams): Client {
  const { general, textDocument, window, workspace } = capabilities;
  return {
    options: (initializationOptions ?? {}) as InitializationOptions,
    encoding:
      general?.positionEncodings?.find((name) => name === "utf-8" || name === "utf-16" || name === "utf-32") ??
      "utf-16",
    pullsDiagnostics: !!textDocument?.diagnostic,
    refreshes: {
      diagnostics: !!workspace?.diagnostics?.refreshSupport,
      lenses: !!workspace?.codeLens?.refreshSupport,
      hints: !!workspace?.inlayHint?.refreshSupport,
    },
    markdown: !!textDocument?.hover?.contentFormat?.includes("markdown"),
    nestsSymbols: !!textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport,
    versionsEdits: !!workspace?.workspaceEdit?.documentChanges,
    runsCommands: !!workspace?.executeCommand || !!workspace?.applyEdit,
    showsDocuments: !!window?.showDocument?.support,
    givesSettings: !!workspace?.configuration,
    registersSettings: !!workspace?.didChangeConfiguration?.dynamicRegistration,
    watchesFiles: !!workspace?.didChangeWatchedFiles?.dynamicRegistration,
  };
}
