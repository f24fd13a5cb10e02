/** A panel with the control-flow graph of the function at the cursor. It follows the cursor and the edits. */
import {
  Disposable,
  languages,
  type TextEditor,
  Uri,
  ViewColumn,
  type Webview,
  type WebviewPanel,
  window,
  workspace,
} from "vscode";
import type { ControlFlowGraph, GraphBlock } from "../../shared/protocol";
import type { FromPage, ToPage } from "./graph-messages";
import { goTo } from "./places";
import { type Server, SOURCE_FILES } from "./server";

/** The pause, in milliseconds, after which the graph follows the cursor or an edit. */
const SETTLING_MS = 200;

interface Drawn {
  readonly uri: string;
  readonly version: number;
  readonly graph: ControlFlowGraph;
  /** The cursor's. */
  readonly line: number;
}

export class GraphPanel implements Disposable {
  private panel: WebviewPanel | undefined;
  private drawn: Drawn | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly server: Server,
    private readonly extensionUri: Uri,
  ) {}

  async open(): Promise<void> {
    const editor = window.activeTextEditor;
    const drawn = editor && (await this.graphAtCursor(editor));
    if (!drawn) return void window.showInformationMessage("Put the cursor in a C function that has no syntax error.");
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.createPanel();
    this.show(drawn);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private createPanel(): WebviewPanel {
    const panel = window.createWebviewPanel(
      "bugpath.graph",
      "Control flow",
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [this.extensionUri] },
    );
    const subscriptions = Disposable.from(
      panel.webview.onDidReceiveMessage((message: FromPage) => this.hear(message)),
      window.onDidChangeActiveTextEditor(() => this.followSoon()),
      window.onDidChangeTextEditorSelection(() => this.followSoon()),
      workspace.onDidChangeTextDocument(() => this.followSoon()),
    );
    panel.onDidDispose(() => {
      subscriptions.dispose();
      clearTimeout(this.timer);
      this.panel = this.drawn = undefined;
    });
    panel.webview.html = page(panel.webview, this.extensionUri);
    return panel;
  }

  private followSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.follow(), SETTLING_MS);
  }

  /** Between functions, and in one that is half typed, the last graph stays. */
  private async follow(): Promise<void> {
    const editor = window.activeTextEditor;
    if (!editor || !this.panel?.visible || this.server.isDown) return;
    const drawn = await this.graphAtCursor(editor);
    if (drawn?.line === editor.selection.active.line) this.show(drawn);
  }

  private async graphAtCursor({ document, selection }: TextEditor): Promise<Drawn | undefined> {
    if (!languages.match(SOURCE_FILES, document)) return undefined;
    const { line, character } = selection.active;
    const here = { uri: document.uri.toString(), version: document.version, line };
    const { drawn } = this;
    if (drawn?.uri === here.uri && drawn.version === here.version && blocksOn(drawn.graph, line).length > 0)
      return { ...here, graph: drawn.graph };
    const graph = await this.server.request("bugpath/controlFlowGraph", {
      uri: here.uri,
      position: { line, character },
    });
    return graph ? { ...here, graph } : undefined;
  }

  private show(drawn: Drawn, isPageBlank = false): void {
    if (!this.panel) return;
    const { graph, line } = drawn;
    const { webview } = this.panel;
    const post = (message: ToPage) => void webview.postMessage(message);
    if (isPageBlank || graph !== this.drawn?.graph) post({ kind: "graph", graph });
    post({ kind: "cursor", blocks: blocksOn(graph, line).map(({ id }) => id) });
    this.panel.title = `Control flow of ${graph.functionName}`;
    this.drawn = drawn;
  }

  private hear(message: FromPage): void {
    if (!this.drawn) return;
    // The page is loaded anew whenever it comes back into view.
    if (message.kind === "ready") return this.show(this.drawn, true);
    const range = this.drawn.graph.blocks.find(({ id }) => id === message.block)?.range;
    if (range) void goTo({ uri: this.drawn.uri, range });
  }
}

function blocksOn({ blocks }: ControlFlowGraph, line: number): GraphBlock[] {
  return blocks.filter(({ range }) => range && range.start.line <= line && line <= range.end.line);
}

/** No source text is in it: the script gets that in messages, and sets it as text. */
function page(webview: Webview, extensionUri: Uri): string {
  const resource = (path: string) => webview.asWebviewUri(Uri.joinPath(extensionUri, path)).toString();
  const nonce = crypto.randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" nonce="${nonce}" href="${resource("media/graph.css")}">
  </head>
  <body>
    <header>
      <h1></h1>
      <button id="out" aria-label="Zoom out">−</button>
      <button id="in" aria-label="Zoom in">+</button>
      <button id="fit">Fit</button>
    </header>
    <main></main>
    <script nonce="${nonce}" src="${resource("graph.js")}"></script>
  </body>
</html>`;
}
