import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";
import { BUGPATH } from "./subject.mjs";

const POLL_MS = 5;
const FUNCTION_SYMBOL = 12;
const uriOf = (file) => pathToFileURL(file).href;

/** As much of an editor as the measurements need, with a server of its own. */
export class Editor {
  #version = 0;
  #onDiagnostics = () => {};

  static async with(subject, work) {
    const editor = new Editor(subject);
    const capabilities = { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } };
    try {
      await editor.connection.sendRequest("initialize", {
        processId: null,
        rootUri: uriOf(subject.folder),
        capabilities,
      });
      await editor.connection.sendNotification("initialized", {});
      return await work(editor);
    } finally {
      editor.connection.dispose();
      editor.server.kill();
    }
  }

  constructor(subject) {
    const options = { env: subject.freshEnvironment(), stdio: ["pipe", "pipe", "inherit"] };
    this.server = spawn(process.execPath, [BUGPATH, "lsp", "--stdio"], options);
    const { stdout, stdin } = this.server;
    this.connection = createMessageConnection(new StreamMessageReader(stdout), new StreamMessageWriter(stdin));
    this.connection.onNotification("textDocument/publishDiagnostics", (params) => this.#onDiagnostics(params));
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  get megabytes() {
    return Number(execFileSync("ps", ["-o", "rss=", "-p", String(this.server.pid)])) / 1024;
  }

  open(file) {
    const textDocument = { uri: uriOf(file), languageId: "c", version: 0, text: fs.readFileSync(file, "utf8") };
    return this.connection.sendNotification("textDocument/didOpen", { textDocument });
  }

  async save(file, text) {
    const textDocument = { uri: uriOf(file), version: ++this.#version };
    await this.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    fs.writeFileSync(file, text);
    await this.connection.sendNotification("textDocument/didSave", { textDocument });
  }

  hover(file, position = { line: 0, character: 0 }) {
    return this.connection.sendRequest("textDocument/hover", { textDocument: { uri: uriOf(file) }, position });
  }

  codeActions(file, position = { line: 0, character: 0 }) {
    const params = { textDocument: { uri: uriOf(file) }, range: { start: position, end: position } };
    return this.connection.sendRequest("textDocument/codeAction", { ...params, context: { diagnostics: [] } });
  }

  async isAnalyzed(file) {
    const status = await this.connection.sendRequest("bugpath/status", { uri: uriOf(file) });
    if (status?.state === "not-analyzed") throw new Error(`${file}: ${status.summary}`);
    return status !== null && !status.edited && (status.state === "analyzed" || status.state === "partial");
  }

  async analyzed(file) {
    while (!(await this.isAnalyzed(file))) await sleep(POLL_MS);
  }

  /** Gives the time at which a diagnostic that names `word` arrives. */
  diagnosticOn(word) {
    return new Promise((resolve) => {
      this.#onDiagnostics = ({ diagnostics }) => {
        if (diagnostics.some(({ message }) => message.includes(word))) resolve(performance.now());
      };
    });
  }

  /** The offset just after the `{` of each function in the text. */
  async bodiesOf(file, text) {
    const params = { textDocument: { uri: uriOf(file) } };
    const symbols = await this.connection.sendRequest("textDocument/documentSymbol", params);
    const lineStarts = [0, ...[...text.matchAll(/\n/g)].map((match) => match.index + 1)];
    const functions = symbols.filter(({ kind }) => kind === FUNCTION_SYMBOL);
    return functions.flatMap(({ range: { start, end } }) => {
      const body = text.indexOf("{", lineStarts[start.line]) + 1;
      return body > 0 && body <= lineStarts[end.line] + end.character ? [body] : [];
    });
  }
}
