import { dirname } from "node:path";
import type { Dialect } from "../options";
import type { SourceFile } from "../source-file";
import type { Whereabouts } from "./header-search";
import { LimitExceeded, LIMITS } from "./limits";
import type { Inclusion, Site } from "./origins";
import type { PpState } from "./pp-state";
import { ScannedFile } from "./scanned-file";

/** A file that is being read. */
export class Cursor {
  readonly words: Int32Array;
  /** The next token. */
  index = 0;
  /** What `#line` has made of `__LINE__`, and of `__FILE__` with its quotes. */
  lineShift = 0;
  presumedName: string | undefined;

  constructor(
    readonly inclusion: Inclusion,
    public whereabouts: Whereabouts,
  ) {
    this.words = inclusion.file.words;
  }

  get site(): Site {
    return this.inclusion.base + this.index;
  }
}

/** Trigraphs belong to the strict dialects before C23. */
export function scan(source: SourceFile, { gnu, standard }: Dialect): ScannedFile {
  return ScannedFile.of(source, !gnu && standard < 2023);
}

/** The stack of includes, with the main file at the bottom. */
export class OpenFiles {
  readonly main: Cursor;
  current: Cursor;
  private readonly includers: Cursor[] = [];

  constructor(private readonly state: PpState) {
    const { main } = state.origins;
    const folder = dirname(main.file.source.path);
    this.current = this.main = new Cursor(main, { folder, nextDirectory: 0, isSystem: false });
  }

  get depth(): number {
    return this.includers.length;
  }

  /** Starts on a file, unless its guard or `#pragma once` says that it has nothing more to give. */
  enter(source: SourceFile, whereabouts: Whereabouts): void {
    const { options, origins, macros, pragmas } = this.state;
    if (pragmas.once.has(source.path)) return;
    const file = scan(source, options.dialect);
    if (file.directives.guard !== undefined && macros.isDefined(file.directives.guard)) return;
    if (this.depth >= LIMITS.includeDepth) throw new LimitExceeded("The depth of `#include`", LIMITS.includeDepth);
    const cursor = new Cursor(origins.include(file, whereabouts.isSystem), whereabouts);
    this.includers.push(this.current);
    this.current = cursor;
  }

  leave(): void {
    const { file, base } = this.current.inclusion;
    for (const { index, message } of file.directives.faults)
      this.state.output.complain("syntax", message, base + index);
    this.current = this.includers.pop() ?? this.main;
  }
}
