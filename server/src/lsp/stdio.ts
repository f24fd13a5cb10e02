import { createConnection, StreamMessageWriter } from "vscode-languageserver/node";
import { openWorkspace } from "../project/workspace";
import { messageOf } from "../support/usage-error";
import { serve } from "./server";
import { ForgivingReader } from "./transport";

/** Runs the server on the standard streams, until the client says `exit`, closes them or ends. */
export function serveOverStdio(): void {
  const reader = new ForgivingReader(process.stdin);
  const connection = createConnection(reader, new StreamMessageWriter(process.stdout));
  const log = (what: string) => (error: unknown) => process.stderr.write(`bugpath: ${what}: ${messageOf(error)}\n`);
  reader.onError(log("ignored a malformed message"));
  reader.onClose(() => process.exit(1));
  // One fault must not cost the user every diagnostic of every file.
  process.on("uncaughtException", log("internal error")).on("unhandledRejection", log("internal error"));
  process.stderr.on("error", () => undefined);
  // Standard output is the protocol's, whatever a plugin prints.
  console.log = console.info = console.debug = console.error;
  serve(connection, openWorkspace);
}
