import fs from "node:fs";
import path from "node:path";
import { digestOf } from "../../analysis/digest";
import { SourceFile, type SourceHost, type Unreadable } from "../../frontend/source-file";
import { canonicalPath } from "./canonical-path";
import { DiskSources } from "./disk-sources";

/** The texts of an editor's buffers, by canonical path. */
export type Overlays = ReadonlyMap<string, string>;

/**
 * A path that something was computed from, and what was found there; the digest is empty if nothing was.
 * While `stamp` is that of the file on disk, the digest need not be taken again.
 */
export type Input = readonly [path: string, digest: string, stamp: string];

/** A file may change again within the grain of its clock, so the stamp of one as young as this proves nothing. */
const CLOCK_GRAIN_MS = 2000;
const [ABSENT, UNSURE] = ["", "?"];

/** All the names of a file have one stamp. */
function stampOf(file: string): string {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats || stats.isDirectory()) return ABSENT;
    const isYoung = Date.now() - stats.ctimeMs < CLOCK_GRAIN_MS;
    return isYoung ? UNSURE : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  } catch {
    return UNSURE;
  }
}

const digests = new WeakMap<SourceFile, string>();

function contentDigest(found: SourceFile | Unreadable | undefined): string {
  if (!(found instanceof SourceFile)) return found?.reason ?? "";
  let digest = digests.get(found);
  if (!digest) digests.set(found, (digest = digestOf(found.path, found.bytes ?? found.text)));
  return digest;
}

let views = 0;

/** The files as one request sees them: the editor's over those on disk, each looked at once. */
export class CurrentTexts implements SourceHost {
  readonly id = ++views;
  private readonly stamps = new Map<string, string>();
  private readonly found = new Map<string, SourceFile | Unreadable | undefined>();
  private readonly buffers = new Map<string, SourceFile>();
  private readonly bufferNames: ReadonlySet<string>;
  /** Of what is on disk under the buffers. Only a path with one of these can be another name of a buffer. */
  private readonly bufferStamps: ReadonlySet<string>;
  private readonly disk: DiskSources;

  /** The files that `earlier` has read, and that are unchanged, keep their identity and so their tokens. */
  constructor(
    readonly overlays: Overlays,
    earlier?: CurrentTexts,
  ) {
    this.disk = earlier?.disk ?? new DiskSources();
    this.disk.refresh();
    for (const [file, text] of overlays) {
      const before = earlier?.buffers.get(file);
      if (before?.text === text) this.buffers.set(file, before);
    }
    this.bufferNames = new Set([...overlays.keys()].map((file) => path.basename(file)));
    this.bufferStamps = new Set([...overlays.keys()].map(stampOf));
  }

  read(file: string): SourceFile | Unreadable | undefined {
    if (!this.found.has(file)) {
      // The stamp is taken first: should the file change in between, it is then the stamp that is stale.
      const isOnDisk = this.stamp(file) !== ABSENT;
      this.found.set(file, this.bufferAt(file) ?? (isOnDisk ? this.disk.read(file) : undefined));
    }
    return this.found.get(file);
  }

  text(file: string): string | undefined {
    const found = this.read(file);
    return found instanceof SourceFile ? found.text : undefined;
  }

  exists(file: string): boolean {
    const stamp = this.stamp(file);
    return stamp === UNSURE ? this.read(file) !== undefined : stamp !== ABSENT;
  }

  input(file: string): Input {
    return [file, contentDigest(this.read(file)), this.stamp(file)];
  }

  /** For a file that is not read through this view: it counts as changed unless its stamp proves otherwise. */
  stampedInput(file: string): Input {
    return [file, UNSURE, this.stamp(file)];
  }

  isCurrent(inputs: readonly Input[]): boolean {
    return inputs.every(
      (input) => (input[2] !== UNSURE && input[2] === this.stamp(input[0])) || this.hasContent(input),
    );
  }

  private hasContent([file, digest]: Input): boolean {
    return digest !== UNSURE && digest === contentDigest(this.read(file));
  }

  private stamp(file: string): string {
    let stamp = this.stamps.get(file);
    if (stamp === undefined) {
      stamp = stampOf(file);
      const mayBeBuffer =
        this.bufferNames.has(path.basename(file)) || (stamp !== ABSENT && this.bufferStamps.has(stamp));
      if (mayBeBuffer && this.overlays.has(canonicalPath(file))) stamp = UNSURE;
      this.stamps.set(file, stamp);
    }
    return stamp;
  }

  private bufferAt(file: string): SourceFile | undefined {
    if (this.stamp(file) !== UNSURE) return undefined;
    const canonical = canonicalPath(file);
    const text = this.overlays.get(canonical);
    if (text !== undefined && !this.buffers.has(canonical))
      this.buffers.set(canonical, new SourceFile(canonical, text));
    return this.buffers.get(canonical);
  }
}

/** Reads through a view, and notes each path that is asked for. */
export class RecordingHost implements SourceHost {
  private readonly asked = new Set<string>();

  constructor(private readonly view: CurrentTexts) {}

  read(file: string): SourceFile | Unreadable | undefined {
    this.asked.add(file);
    return this.view.read(file);
  }

  /** Sorted, so that they do not depend on what was kept from earlier runs. */
  get inputs(): Input[] {
    return [...this.asked].sort().map((file) => this.view.input(file));
  }
}
