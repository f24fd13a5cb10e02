import { type FSWatcher, watch } from "node:fs";
import { join } from "node:path";

/** An editor or a build writes a file in several steps: changes this close together are told as one. */
const SETTLE_MS = 50;

/** Tells of changes to the files directly in some folders. */
export class FolderWatcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly changed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onChange: (files: string[]) => void) {}

  /** Watches these folders and no others. One that cannot be watched is tried again at the next call. */
  watch(folders: ReadonlySet<string>): void {
    for (const folder of this.watchers.keys()) if (!folders.has(folder)) this.forget(folder);
    for (const folder of folders) {
      if (this.watchers.has(folder)) continue;
      try {
        const watcher = watch(folder, { persistent: false }, (_event, name) => name && this.note(join(folder, name)));
        this.watchers.set(
          folder,
          watcher.on("error", () => this.forget(folder)),
        );
      } catch {
        // It does not exist, or the system has no more watches to give.
      }
    }
  }

  private note(file: string): void {
    // A watched folder that is replaced must be watched anew.
    this.forget(file);
    this.changed.add(file);
    this.timer ??= setTimeout(() => {
      const files = [...this.changed];
      this.changed.clear();
      this.timer = undefined;
      this.onChange(files);
    }, SETTLE_MS).unref();
  }

  private forget(folder: string): void {
    this.watchers.get(folder)?.close();
    this.watchers.delete(folder);
  }
}
