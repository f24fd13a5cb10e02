import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { digestOf } from "../../../analysis/digest";

/** Part of every key and entry. A build has its own id; code that runs from its sources trusts only itself. */
const FORMAT = `bugpath-cache 1 ${process.env.BUGPATH_BUILD ?? Math.random()}`;
const DEFAULT_MAX_BYTES = 512 * 2 ** 20;
/** Entries are spread over folders by their key's first digit, and each folder is trimmed alone. */
const FOLDERS = 16;
/** A folder is measured about this many times while it fills once. */
const TRIMS_PER_FILL = 16;
/** What a small file takes on disk. */
const BLOCK_BYTES = 4096;
/** An entry's time tells when it was last used, but is not rewritten more often than this. */
const TOUCH_AFTER_MS = 3_600_000;

export function cacheFolder(env = process.env): string {
  if (env.BUGPATH_CACHE_DIR) return path.resolve(env.BUGPATH_CACHE_DIR);
  if (env.XDG_CACHE_HOME) return path.resolve(env.XDG_CACHE_HOME, "bugpath");
  if (process.platform === "win32") return path.join(env.LOCALAPPDATA ?? os.homedir(), "bugpath", "Cache");
  return path.join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "bugpath");
}

/**
 * JSON values by key. It never fails: what is missing, damaged or cannot be written is simply computed again.
 * Entries appear by rename, so any number of processes may share the folder.
 */
export class DiskCache {
  constructor(
    private readonly folder = cacheFolder(),
    private readonly maxBytes = Number(process.env.BUGPATH_CACHE_MB) * 2 ** 20 || DEFAULT_MAX_BYTES,
  ) {}

  get<T>(key: string): T | undefined {
    try {
      const file = this.fileOf(key);
      const text = fs.readFileSync(file, "utf8");
      const json = text.slice(text.indexOf("\n") + 1);
      if (!text.startsWith(headerOf(key, json))) return undefined;
      touch(file);
      return JSON.parse(json) as T;
    } catch {
      return undefined;
    }
  }

  set(key: string, value: unknown): void {
    const file = this.fileOf(key);
    const temporary = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}`;
    try {
      const json = JSON.stringify(value);
      fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
      fs.writeFileSync(temporary, headerOf(key, json) + json);
      fs.renameSync(temporary, file);
      const share = Math.max(json.length, BLOCK_BYTES) / (this.maxBytes / FOLDERS);
      if (Math.random() < share * TRIMS_PER_FILL) this.trim(path.dirname(file));
    } catch {
      remove(temporary);
    }
  }

  private fileOf(key: string): string {
    const name = digestOf(FORMAT, key);
    return [this.folder, "entries", name.slice(0, 1), name].join(path.sep);
  }

  /** Removes the entries that were used longest ago, until the folder is within its share. */
  private trim(folder: string): void {
    const entries = fs.readdirSync(folder).flatMap((name) => {
      const file = path.join(folder, name);
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      return stats ? [{ file, bytes: Math.max(stats.size, BLOCK_BYTES), used: stats.mtimeMs }] : [];
    });
    let room = this.maxBytes / FOLDERS;
    for (const { file, bytes } of entries.sort((a, b) => b.used - a.used)) {
      room -= bytes;
      if (room < 0) remove(file);
    }
  }
}

function headerOf(key: string, json: string): string {
  return `${FORMAT} ${digestOf(key, json)}\n`;
}

function touch(file: string): void {
  try {
    const now = new Date();
    if (now.getTime() - fs.statSync(file).mtimeMs > TOUCH_AFTER_MS) fs.utimesSync(file, now, now);
  } catch {
    // A read-only cache still answers.
  }
}

function remove(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch {
    // It was never made, or another process was quicker.
  }
}
