/** An LSP client for tests. By default it is the least that the server must work with. */
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { PassThrough } from "node:stream";
import { pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { createConnection, StreamMessageWriter } from "vscode-languageserver/node";
import { serve } from "../../server/src/lsp/server";
import { ForgivingReader } from "../../server/src/lsp/transport";

export const BUILT_SERVER = join(__dirname, "../../server/dist/bugpath.js");

export function makeFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "bugpath-lsp-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 5 });

export class Editor {
  /** Every notification and request from the server, as `{ method, params }`. */
  received = [];
  settings = {};
  texts = new Map();
  version = 0;

  constructor(folder, input, output) {
    this.folder = folder;
    this.output = output;
    this.connection = createMessageConnection(input, output);
    this.connection.onNotification((method, params) => void this.received.push({ method, params }));
    this.connection.onUnhandledProgress((params) => this.received.push({ method: "$/progress", params }));
    this.connection.onRequest((method, params) => {
      this.received.push({ method, params });
      return method === "workspace/configuration" ? [this.settings] : null;
    });
    this.connection.listen();
    onTestFinished(() => this.connection.dispose());
  }

  /** The server as a process of its own. */
  static spawn(folder, script = BUILT_SERVER) {
    const env = { ...process.env, XDG_CACHE_HOME: makeFolder(), XDG_CONFIG_HOME: makeFolder() };
    const child = spawn(process.execPath, [script, "lsp", "--stdio"], { cwd: folder, env });
    const editor = new Editor(folder, child.stdout, child.stdin);
    editor.child = child;
    editor.stderr = "";
    editor.exited = new Promise((resolve) => child.on("exit", resolve));
    child.stderr.on("data", (text) => (editor.stderr += text));
    onTestFinished(() => (child.kill(), editor.exited));
    return editor;
  }

  /** The server in this process, on the given workspace. */
  static host(folder, openWorkspace) {
    const [toServer, toClient] = [new PassThrough(), new PassThrough()];
    serve(createConnection(new ForgivingReader(toServer), new StreamMessageWriter(toClient)), openWorkspace);
    const editor = new Editor(folder, toClient, toServer);
    onTestFinished(() => editor.request("shutdown"));
    return editor;
  }

  async initialize(capabilities = {}, more = {}) {
    const params = { processId: null, rootUri: this.uri(""), capabilities, ...more };
    this.capabilities = (await this.request("initialize", params)).capabilities;
    await this.notify("initialized", {});
    return this;
  }

  request(method, ...params) {
    return this.connection.sendRequest(method, ...params);
  }

  notify(method, params) {
    return this.connection.sendNotification(method, params);
  }

  /** A request about a document. */
  ask(method, name, params = {}) {
    return this.request(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, ...params });
  }

  run(command, ...given) {
    return this.request("workspace/executeCommand", { command, arguments: given });
  }

  uri(name) {
    return name.includes(":") ? name : pathToFileURL(join(this.folder, name)).href;
  }

  open(name, text, languageId = "c") {
    this.texts.set(name, text);
    return this.notify("textDocument/didOpen", {
      textDocument: { uri: this.uri(name), languageId, version: ++this.version, text },
    });
  }

  change(name, text) {
    this.texts.set(name, text);
    return this.edit(name, { text });
  }

  edit(name, ...contentChanges) {
    return this.notify("textDocument/didChange", {
      textDocument: { uri: this.uri(name), version: ++this.version },
      contentChanges,
    });
  }

  save(name) {
    writeFileSync(join(this.folder, name), this.texts.get(name));
    return this.notify("textDocument/didSave", { textDocument: { uri: this.uri(name) } });
  }

  close(name) {
    return this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  /** Applies a code action's edit of one document. */
  apply(name, { edit }) {
    const document = TextDocument.create("", "c", 0, this.texts.get(name));
    return this.change(name, TextDocument.applyEdits(document, edit.changes[this.uri(name)]));
  }

  actions(name, diagnostic) {
    return this.ask("codeAction", name, { range: diagnostic.range, context: { diagnostics: [diagnostic] } });
  }

  all(method) {
    return this.received.filter((message) => message.method === method).map(({ params }) => params);
  }

  /** What was last pushed for a document; undefined if nothing was. */
  diagnostics(name) {
    return this.all("textDocument/publishDiagnostics").findLast(({ uri }) => uri === this.uri(name))?.diagnostics;
  }

  /** Waits until the pushed diagnostics have exactly these codes, and returns them. */
  shows(name, ...codes) {
    return eventually(() => {
      const diagnostics = this.diagnostics(name);
      if (diagnostics?.map(({ code }) => code).join() === codes.join()) return diagnostics;
      throw new Error(
        `Expected [${codes}] in ${name}, but it shows ${JSON.stringify(diagnostics)}\n${this.stderr ?? ""}`,
      );
    });
  }
}

/** The text that a range covers, counted in UTF-16. */
export function textAt(text, range) {
  return TextDocument.create("", "c", 0, text).getText(range);
}
