import path from "node:path";
import { wildcardMatcher } from "../support/wildcard";

/** How files are named in output. */
export class PathNames {
  private readonly prefixes: readonly ((folder: string) => boolean)[];

  /** `root` is the working directory or the repository; `trimPrefixes` are folders, which may hold wildcards. */
  constructor(
    readonly root: string,
    trimPrefixes: readonly string[] = [],
  ) {
    this.prefixes = trimPrefixes.map((prefix) => {
      const whole = prefix.startsWith("*") ? prefix.replace(/[\\/]+$/, "") : path.resolve(root, prefix);
      const matches = wildcardMatcher(whole);
      return (folder) => folder === whole || matches(folder);
    });
  }

  /** Without the longest prefix that was asked to be trimmed; else as it is. */
  trimmed(file: string): string {
    const prefix = this.prefixOf(file);
    return prefix === undefined ? file : path.relative(prefix, file);
  }

  /** Trimmed, or else relative to the root if it lies in it. */
  short(file: string): string {
    const base = this.baseOf(file);
    return base === undefined ? file : path.relative(base, file);
  }

  /** The short name as repositories write it. */
  portable(file: string): string {
    return this.short(file).replaceAll(path.sep, "/");
  }

  /** The folder at which the short name starts. Undefined if that name is absolute. */
  baseOf(file: string): string | undefined {
    return this.prefixOf(file) ?? (file.startsWith(path.join(this.root, path.sep)) ? this.root : undefined);
  }

  private prefixOf(file: string): string | undefined {
    if (this.prefixes.length === 0) return undefined;
    const folders: string[] = [];
    for (let inner = file; path.dirname(inner) !== inner; inner = path.dirname(inner)) {
      folders.unshift(path.dirname(inner));
    }
    // Each prefix takes as little as it can, so that a `*` at its end stands for one folder.
    const ends = this.prefixes.map((matches) => folders.findIndex(matches));
    return folders[Math.max(...ends)];
  }
}
