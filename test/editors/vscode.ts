/** Real VS Code with the packed extension: code-server on loopback, seen through Chromium. */
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { type Browser, chromium, type FrameLocator, type Locator, type Page } from "playwright-core";
import { codeServer, onPath } from "./install";
import type { Scratch } from "./scratch";

const PATIENCE_MS = 90_000;
const OFFLINE_BROWSER = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];
const OFFLINE_SERVER = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
  "extensions.ignoreRecommendations": true,
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
};

export interface Options {
  readonly settings?: object;
  /** Without this the window starts in Restricted Mode. */
  readonly trusted?: boolean;
  readonly viewport?: { readonly width: number; readonly height: number };
}

export class VsCode {
  page!: Page;
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  constructor(private readonly scratch: Scratch) {}

  async start({ settings, trusted, viewport = { width: 1400, height: 1000 } }: Options = {}): Promise<void> {
    const { scratch } = this;
    scratch.write("data/code-server/User/settings.json", { ...QUIET_SETTINGS, ...settings });
    const env = { ...scratch.env, EXTENSIONS_GALLERY: "{}" };
    const command = [codeServer, ...OFFLINE_SERVER];
    execFileSync(process.execPath, [...command, "--install-extension", path.resolve("bugpath.vsix")], { env });
    command.push("--bind-addr", "127.0.0.1:0", "--auth", "none", ...(trusted ? ["--disable-workspace-trust"] : []));
    // Extension hosts outlive the browser, so they get a process group that can be ended whole.
    this.server = spawn(process.execPath, command, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    const address = await addressOf(this.server);
    this.browser = await chromium.launch({ executablePath: onPath("chromium"), args: OFFLINE_BROWSER });
    this.page = await this.browser.newPage({ viewport });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`${address}?folder=${encodeURIComponent(scratch.project)}`);
  }

  async stop(): Promise<void> {
    const { browser, server } = this;
    if (server?.pid && server.exitCode === null) {
      process.kill(-server.pid, "SIGKILL");
      await once(server, "exit");
    }
    await browser?.close();
  }

  async open(name: string): Promise<void> {
    await this.showView("Explorer");
    await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  async showView(name: string): Promise<void> {
    const tab = this.page.locator(".activitybar").getByRole("tab", { name });
    if ((await tab.getAttribute("aria-selected")) !== "true") await tab.click();
  }

  async widenSideBar(pixels: number): Promise<void> {
    const { mouse } = this.page;
    const { x, y, width, height } = (await this.page.locator(".part.sidebar").boundingBox())!;
    await mouse.move(x + width, y + height / 2);
    await mouse.down();
    await mouse.move(x + width + pixels, y + height / 2);
    await mouse.up();
  }

  /** Runs a command of the palette. */
  async run(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.choose(title);
  }

  async choose(text: string): Promise<void> {
    await this.menuEntries.filter({ hasText: text }).first().click();
  }

  /** Puts the cursor into the last word of the editor that is spelt so. */
  async clickOn(word: string): Promise<void> {
    await this.page.locator(".view-lines").getByText(word).last().click();
  }

  async cursorLine(): Promise<number> {
    return Number(/Ln (\d+)/.exec(await this.page.locator('[id="status.editor.selection"]').innerText())?.[1]);
  }

  get menuEntries(): Locator {
    return this.page.locator(".quick-input-list .monaco-list-row");
  }

  get status(): Locator {
    return this.page.locator('[id="bugpath.bugpath.bugpath.status"]');
  }

  /** Those of the Bug Paths view. */
  get rows(): Locator {
    return this.page.locator(".sidebar").getByRole("tree", { name: "Bug Paths" }).getByRole("treeitem");
  }

  /** The page in the graph's panel. */
  get graph(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  get squiggles(): Locator {
    return this.page.locator(".squiggly-error, .squiggly-warning");
  }

  /** What decorations put before or after the code. */
  drawn(side: "before" | "after"): Promise<string[]> {
    return this.page.locator('.view-line [class*="TextEditorDecorationType"]').evaluateAll(
      (spans, pseudo) =>
        spans
          .map((span) => getComputedStyle(span, pseudo).content)
          .filter((content) => content !== "none")
          .map((content) => content.slice(1, -1).replace(/\s+/g, " ").trim()),
      `::${side}`,
    );
  }
}

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (chunk: Buffer) => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec((output += chunk.toString()))?.[1];
      if (address) resolve(address);
    };
    server.stdout?.on("data", read);
    server.stderr?.on("data", read);
    server.on("exit", () => reject(new Error(`code-server ended:\n${output}`)));
  });
}
