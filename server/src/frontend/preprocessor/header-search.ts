import { dirname, isAbsolute } from "node:path";
import { bundledHeader } from "../headers/bundled";
import { isBundledPath } from "../headers/folders";
import type { IncludeDirectory } from "../options";
import { SourceFile, type SourceHost, type Unreadable } from "../source-file";

export interface HeaderName {
  readonly name: string;
  readonly isAngled: boolean;
}

/** Where a file was found, which decides how the search goes for the files that it includes. */
export interface Whereabouts {
  /** The folder by the name that led to it, which through a symbolic link is not that of the canonical path. */
  readonly folder: string;
  /** The first of the include directories that `#include_next` tries. */
  readonly nextDirectory: number;
  readonly isSystem: boolean;
}

export interface Found extends Whereabouts {
  readonly file: SourceFile | Unreadable;
}

/** Finds headers in gcc's order, and remembers each answer of the host. */
export class HeaderSearch {
  private readonly firstAngled: number;

  constructor(
    private readonly directories: readonly IncludeDirectory[],
    private readonly host: SourceHost,
    private readonly answers = new Map<string, SourceFile | Unreadable | undefined>(),
  ) {
    this.firstAngled = directories.filter(({ kind }) => kind === "quote").length;
  }

  copy(host: SourceHost): HeaderSearch {
    return new HeaderSearch(this.directories, host, new Map(this.answers));
  }

  get files(): SourceFile[] {
    return [...this.answers.values()].filter((answer) => answer instanceof SourceFile);
  }

  get missedPaths(): string[] {
    return [...this.answers].filter(([, answer]) => !(answer instanceof SourceFile)).map(([path]) => path);
  }

  /** Whether `host` gives all the answers that this search got. */
  agreesWith(host: SourceHost): boolean {
    for (const [path, answer] of this.answers) {
      const now = host.read(path);
      if (now === answer) continue;
      if (!(now instanceof SourceFile && answer instanceof SourceFile)) return false;
      if (now.path !== answer.path || now.text !== answer.text) return false;
    }
    return true;
  }

  find({ name, isAngled }: HeaderName, includer: Whereabouts, isNext: boolean): Found | undefined {
    // Code from Windows writes `sys\stat.h`.
    const path = name.replaceAll("\\", "/");
    if (isAbsolute(path)) return this.probe(path, 0, includer.isSystem);
    const beside = isAngled || isNext ? undefined : this.probe(`${includer.folder}/${path}`, 0, includer.isSystem);
    if (beside) return beside;
    const first = Math.max(isNext ? includer.nextDirectory : 0, isAngled ? this.firstAngled : 0);
    for (let index = first; index < this.directories.length; index++) {
      const directory = this.directories[index]!;
      const found = this.probe(
        `${directory.path}/${path}`,
        index + 1,
        includer.isSystem || directory.kind === "system",
      );
      if (found) return found;
    }
    return undefined;
  }

  /** The path is not normalized, since only the file system knows what `..` means after a symbolic link. */
  private probe(path: string, nextDirectory: number, isSystem: boolean): Found | undefined {
    const file = isBundledPath(path) ? bundledHeader(path) : this.ask(path);
    return file && { file, folder: dirname(path), nextDirectory, isSystem };
  }

  private ask(path: string): SourceFile | Unreadable | undefined {
    if (!this.answers.has(path)) this.answers.set(path, this.host.read(path));
    return this.answers.get(path);
  }
}
