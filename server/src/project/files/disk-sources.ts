import { Stats } from "node:fs";
import { SourceFile, type SourceHost, type Unreadable } from "../../frontend/source-file";
import { canonicalPath } from "./canonical-path";
import { readTextFile, statFile } from "./text-file";

/** SQLite's amalgamation has 9 MiB. */
export const MAX_SOURCE_BYTES = 64 * 2 ** 20;
/** How much text is kept from one job to the next. Its tokens take about three times as much again. */
const KEPT_CHARACTERS = 24_000_000;
/** File systems round their times, so a file this fresh may change again and keep its stamp. */
const SETTLING_MS = 2000;

interface Version {
  readonly file: SourceFile;
  /** Undefined while the file has not settled. */
  readonly stamp: string | undefined;
}

/** C files on disk. Between two calls of `refresh` each path is looked at once, so that a job sees one state. */
export class DiskSources implements SourceHost {
  private readonly answers = new Map<string, SourceFile | Unreadable | undefined>();
  /** By canonical path, the least recently used first. */
  private readonly versions = new Map<string, Version>();
  private characters = 0;

  read(path: string): SourceFile | Unreadable | undefined {
    if (!this.answers.has(path)) this.answers.set(path, this.load(path));
    return this.answers.get(path);
  }

  /** Lets the next reads see what has changed. A file that has not changed stays the same object. */
  refresh(): void {
    this.answers.clear();
    for (const path of this.versions.keys()) {
      if (this.characters <= KEPT_CHARACTERS) break;
      this.take(path);
    }
  }

  private load(path: string): SourceFile | Unreadable | undefined {
    const stats = statFile(path);
    if (!(stats instanceof Stats)) return stats;
    const canonical = canonicalPath(path);
    const known = this.take(canonical);
    const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const file = known?.stamp === stamp ? known.file : readSource(canonical, known?.file);
    if (file instanceof SourceFile) {
      this.versions.set(canonical, { file, stamp: Date.now() - stats.ctimeMs > SETTLING_MS ? stamp : undefined });
      this.characters += file.text.length;
    }
    return file;
  }

  private take(path: string): Version | undefined {
    const version = this.versions.get(path);
    this.versions.delete(path);
    this.characters -= version?.file.text.length ?? 0;
    return version;
  }
}

function readSource(path: string, previous: SourceFile | undefined): SourceFile | Unreadable | undefined {
  const read = readTextFile(path, MAX_SOURCE_BYTES);
  if (!read || "reason" in read) return read;
  const { text, bytes, encoding } = read;
  const isPlain = encoding.charset === "utf-8" && !encoding.bom;
  const isSame = previous?.text === text && (previous.bytes ? bytes.equals(previous.bytes) : isPlain);
  return isSame ? previous : new SourceFile(path, text, isPlain ? undefined : bytes);
}
