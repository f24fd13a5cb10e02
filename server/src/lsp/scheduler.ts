import { DEFAULT_SETTINGS, type Settings } from "../../../shared/settings";
import type { BatchRequest, FileResult, Workspace } from "../project/workspace-interface";
import { IndexedText } from "../support/indexed-text";
import { type Document, type Documents, type FileName, nameOf } from "./documents";
import { Movement } from "./movement";
import type { Encoding } from "./positions";
import type { Results } from "./results";
import { Snapshot, type Texts } from "./snapshot";

/** "save", which opening a file is like, counts unless `analyzeOn` is `command`; "pause" only if it is `type`. */
export type Occasion = "save" | "pause" | "command";

export interface SchedulerEvents {
  /** Something shown in these files may have changed. `analyzed` is the file whose analysis has just ended. */
  resultsChanged(files: readonly FileName[], analyzed?: FileName): void;
  statusChanged(file: FileName): void;
  failed(error: unknown): void;
}

/** Until the settings of a file are known, an edit may be one that they want analyzed. */
const DEFAULT_TIMING = { analyzeOn: "type", typingDelay: DEFAULT_SETTINGS.typingDelay };

interface RunningAnalysis {
  readonly name: FileName;
  readonly controller: AbortController;
  readonly done: Promise<void>;
  /** Settles with the first results, partial or not. */
  readonly news: Promise<unknown>;
}

/** Decides when a file is analyzed, and keeps at most one analysis of it running. */
export class Scheduler implements Texts {
  private readonly running = new Map<string, RunningAnalysis>();
  /** Requests that are still looking up whether the settings want them. */
  private readonly deciding = new Map<string, Promise<void>>();
  private readonly pauses = new Map<string, NodeJS.Timeout>();
  /** The open texts as the workspace has them. They change only when an analysis starts, never under one. */
  private readonly overlays = new Map<string, IndexedText>();
  /** The files that the last analysis of each open file read. */
  private readonly dependencies = new Map<string, { readonly files: readonly string[]; keys?: Set<string> }>();
  /** What the settings of each open file said when they were last looked up, which they are when they change. */
  private readonly timings = new Map<string, Pick<Settings, "analyzeOn" | "typingDelay">>();
  /** The files of "analyze workspace", whose results stay while they are not open. */
  private readonly kept = new Set<string>();
  private readonly stopping = new AbortController();

  constructor(
    private readonly workspace: Workspace,
    readonly documents: Documents,
    readonly encoding: Encoding,
    private readonly results: Results,
    private readonly events: SchedulerEvents,
    /** Settles when the editor's settings are in force. */
    private readonly configured: () => Promise<void>,
  ) {}

  analyzed({ file, key }: FileName): IndexedText | undefined {
    const text = this.overlays.has(key) ? undefined : this.workspace.readText(file);
    return text === undefined ? this.overlays.get(key) : new IndexedText(text);
  }

  isRunning(key: string): boolean {
    return this.running.has(key);
  }

  /** Every file that an open one was found to read. */
  filesRead(): string[] {
    return [...this.dependencies.values()].flatMap(({ files }) => files);
  }

  /** Waits for the analysis of a file that is under way, if one is: for its first results, or for its end. */
  async settled(key: string, until: "news" | "done"): Promise<void> {
    await this.deciding.get(key);
    for (let run = this.running.get(key); run; run = run.controller.signal.aborted ? this.running.get(key) : undefined)
      await run[until];
  }

  /** Analyzes a file, if the settings want that on this occasion. */
  consider(name: FileName, occasion: Occasion): void {
    const decision: Promise<void> = this.isWanted(name, occasion)
      .then((isWanted) => {
        if (isWanted && (this.documents.withKey(name.key) || this.kept.has(name.key))) this.start(name);
      })
      .catch(this.events.failed)
      .finally(() => this.deciding.get(name.key) === decision && this.deciding.delete(name.key));
    this.deciding.set(name.key, decision);
  }

  /** Analyzes a file now, be it open or not, and waits for the end. */
  async analyze(name: FileName): Promise<void> {
    if (!this.documents.withKey(name.key)) this.kept.add(name.key);
    this.consider(name, "command");
    await this.settled(name.key, "done");
  }

  edited(document: Document): void {
    const affected = [document, ...this.readersOf(document.key)];
    const settings = affected
      .map(({ key }) => this.timings.get(key) ?? DEFAULT_TIMING)
      .find((each) => each.analyzeOn === "type");
    if (!settings) return;
    clearTimeout(this.pauses.get(document.key));
    const pause = () => {
      this.pauses.delete(document.key);
      for (const name of affected) this.consider(name, "pause");
    };
    this.pauses.set(document.key, setTimeout(pause, settings.typingDelay).unref());
  }

  saved(document: Document): void {
    clearTimeout(this.pauses.get(document.key));
    const analyzeOn = this.timings.get(document.key)?.analyzeOn;
    if (analyzeOn === "save" || analyzeOn === "type") this.start(document);
    else this.consider(document, "save");
    this.changedOnDisk([document.file], document.key);
  }

  /** Analyzes again what may depend on these files, but for the one with the key `except`. */
  changedOnDisk(files: readonly string[], except?: string): void {
    const affected = [
      ...this.workspace.filesChanged(files).map(nameOf),
      ...files.flatMap((file) => this.readersOf(nameOf(file).key)),
    ];
    for (const [key, name] of new Map(affected.map((each) => [each.key, each]))) {
      const document = this.documents.withKey(key);
      if (key === except) continue;
      if (document) this.consider(document, "save");
      else if (this.kept.has(key) && this.workspace.readText(name.file) === undefined) this.forget(name);
      else if (this.kept.has(key)) this.consider(name, "save");
    }
  }

  /** To be called once the document is no longer among the open ones. */
  closed(document: Document): void {
    const { file, key } = document;
    const twin = this.documents.withKey(key);
    if (twin) return this.consider(twin, "save");
    clearTimeout(this.pauses.get(key));
    this.pauses.delete(key);
    this.dependencies.delete(key);
    this.timings.delete(key);
    const overlay = this.overlays.get(key);
    this.overlays.delete(key);
    this.workspace.setOverlay(file, undefined);
    const onDisk = this.workspace.readText(file);
    if (onDisk === undefined || !this.kept.has(key)) this.forget(document);
    this.workspace.release(file);
    // What was analyzed with edits that are now thrown away no longer holds.
    if (overlay && overlay.text !== onDisk) this.changedOnDisk([file]);
  }

  /** Analyzes the files as one program, in the background. */
  async analyzeAll(files: readonly string[], request: BatchRequest): Promise<void> {
    await this.configured();
    this.layOverlays();
    const overlays = new Map(this.overlays);
    await this.workspace.analyzeFiles(files, {
      ...request,
      onResult: (result) => {
        const name = nameOf(result.file);
        this.kept.add(name.key);
        request.onResult?.(result);
        const isStale = this.running.has(name.key) || this.overlays.get(name.key) !== overlays.get(name.key);
        if (!isStale) this.finish(name, result, new Snapshot(this));
      },
    });
  }

  stop(): void {
    this.stopping.abort();
    for (const { controller } of this.running.values()) controller.abort();
    this.running.clear();
    this.kept.clear();
  }

  /** Gives the workspace the open texts as they are now. Analyses that had read an older one start again. */
  layOverlays(except?: string): void {
    const changed = this.documents
      .all()
      .filter((document) => this.documents.withKey(document.key) === document && this.layOverlay(document));
    const stale = [...this.running.values()].filter(
      ({ name }) =>
        name.key !== except && changed.some(({ key }) => key === name.key || (this.reads(name.key, key) ?? true)),
    );
    for (const { name } of stale) this.start(name);
  }

  private async isWanted({ file, key }: FileName, occasion: Occasion): Promise<boolean> {
    await this.configured();
    if (occasion === "command") return true;
    const { analyzeOn, typingDelay } = (await this.workspace.setupOf(file)).settings;
    if (this.documents.withKey(key)) this.timings.set(key, { analyzeOn, typingDelay });
    return occasion === "pause" ? analyzeOn === "type" : analyzeOn !== "command";
  }

  /** Whether this changes what an analysis would read. */
  private layOverlay(document: Document): boolean {
    const { source } = document.text;
    if (this.overlays.get(document.key) === source) return false;
    const before = this.analyzed(document);
    this.overlays.set(document.key, source);
    this.workspace.setOverlay(document.file, source.text);
    return before?.text !== source.text;
  }

  private start(name: FileName): void {
    this.running.get(name.key)?.controller.abort();
    this.layOverlays(name.key);
    const snapshot = new Snapshot(this);
    const controller = new AbortController();
    const { signal } = controller;
    let announce = () => {};
    const partialNews = new Promise<void>((resolve) => (announce = resolve));
    const done = this.workspace
      .analyzeFile(name.file, {
        signal,
        priority: this.documents.withKey(name.key) ? "interactive" : "background",
        first: this.editedFunctions(name),
        onPartial: (partial) => {
          if (signal.aborted) return;
          this.events.resultsChanged(this.results.advance(name, partial, snapshot));
          announce();
        },
      })
      .then((result) => {
        if (signal.aborted) return;
        this.running.delete(name.key);
        this.finish(name, result, snapshot);
        this.refreshOutdated().catch((error: unknown) => this.stopping.signal.aborted || this.events.failed(error));
      })
      .catch((error: unknown) => {
        if (signal.aborted) return;
        this.running.delete(name.key);
        this.events.failed(error);
        this.events.statusChanged(name);
      });
    snapshot.of(name.file);
    this.running.set(name.key, { name, controller, done, news: Promise.race([partialNews, done]) });
    this.events.statusChanged(name);
  }

  private finish(name: FileName, result: FileResult, snapshot: Snapshot): void {
    if (this.documents.withKey(name.key)) this.dependencies.set(name.key, { files: result.dependencies });
    this.events.resultsChanged(this.results.complete(name, result, snapshot), name);
  }

  /** An edit may change what holds in files that never read the edited one. Those that are not open go as one batch. */
  private async refreshOutdated(): Promise<void> {
    const closed: string[] = [];
    for (const name of this.workspace.takeOutdated().map(nameOf)) {
      const document = this.documents.withKey(name.key);
      if (document) this.consider(document, "save");
      else if (this.kept.has(name.key) && (await this.isWanted(name, "save"))) closed.push(name.file);
    }
    if (closed.length > 0) await this.analyzeAll(closed, { signal: this.stopping.signal });
  }

  private forget(name: FileName): void {
    this.running.get(name.key)?.controller.abort();
    this.running.delete(name.key);
    this.kept.delete(name.key);
    this.events.resultsChanged(this.results.remove(name));
  }

  private editedFunctions({ key }: FileName): string[] {
    const [document, analysis] = [this.documents.withKey(key), this.results.of(key)];
    const before = analysis?.snapshot.of(analysis.file).source;
    return document && before ? document.tree.functionsAt(Movement.between(before, document.text.source).changes) : [];
  }

  /** The other open files whose analysis read this one. */
  private readersOf(key: string): Document[] {
    return this.documents.all().filter((document) => document.key !== key && this.reads(document.key, key));
  }

  /** Undefined until the reader has been analyzed once. */
  private reads(reader: string, key: string): boolean | undefined {
    const known = this.dependencies.get(reader);
    return known && (known.keys ??= new Set(known.files.map((file) => nameOf(file).key))).has(key);
  }
}
