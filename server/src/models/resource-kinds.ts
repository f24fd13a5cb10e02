/** The kinds of thing that a program must give back. One state machine, in checkers/resources, serves them all. */

/** A function that releases, and the header that declares it. */
export interface Releaser {
  readonly name: string;
  readonly header?: string;
}

export interface ResourceKind {
  readonly name: string;
  /** The releasers of one family accept each other's resources. */
  readonly family: string;
  /**
   * A `block` is heap memory, and any pointer into it leads to it. A `handle` is one pointer or integer. A `hold`, as a
   * lock or a reference is, belongs to an object and is taken and given back any number of times.
   */
  readonly form: "block" | "handle" | "hold";
  /** The check that reports its faults. */
  readonly check: string;
  /** In lower case: "stream". */
  readonly noun: string;
  /** For messages: "opens", "opened", "closes", "closed". */
  readonly verbs: readonly [acquires: string, acquired: string, releases: string, released: string];
  /** The usual one comes first. */
  readonly releasers: readonly Releaser[];
  /** The values that mark a failure and name no resource. `minusOne` takes in null too. */
  readonly invalid: "zero" | "negative" | "minusOne" | "none";
  /** Programs keep the handles up to this number open. */
  readonly permanentUpTo?: number;
  /** Programs call the releaser again when it fails. */
  readonly isRetried?: boolean;
  /** A hold that may be taken again while it is held. */
  readonly nests?: boolean;
}

export const OPENS: ResourceKind["verbs"] = ["opens", "opened", "closes", "closed"];
export const ACQUIRES: ResourceKind["verbs"] = ["acquires", "acquired", "releases", "released"];
const LOCKS: ResourceKind["verbs"] = ["locks", "locked", "unlocks", "unlocked"];

/** The check of every kind that clang has no name for. */
export const GENERAL_CHECK = "unix.Resource";

export function blockKind(name: string, releasers: readonly Releaser[], family = name): ResourceKind {
  const verbs = ["allocates", "allocated", "frees", "freed"] as const;
  return { name, family, form: "block", check: "unix.Malloc", noun: "memory", verbs, releasers, invalid: "zero" };
}

function handleKind(name: string, check: string, closer: Releaser, more: Partial<ResourceKind> = {}): ResourceKind {
  const releasers = [closer];
  return { name, family: name, form: "handle", check, noun: name, verbs: OPENS, releasers, invalid: "zero", ...more };
}

function holdKind(name: string, check: string, more: Partial<ResourceKind> = {}): ResourceKind {
  const releasers: Releaser[] = [];
  return { name, family: name, form: "hold", check, noun: "lock", verbs: LOCKS, releasers, invalid: "none", ...more };
}

export const MALLOC = blockKind("malloc", [{ name: "free", header: "stdlib.h" }]);

// prettier-ignore
export const RESOURCE_KINDS: readonly ResourceKind[] = [
  MALLOC,
  // GLib uses `malloc` itself, so that its blocks may be given to `free`.
  blockKind("g_malloc", [{ name: "g_free" }], MALLOC.family),
  blockKind("kmalloc", [{ name: "kfree" }], MALLOC.family),
  blockKind("if_nameindex", [{ name: "if_freenameindex", header: "net/if.h" }]),
  blockKind("getaddrinfo", [{ name: "freeaddrinfo", header: "netdb.h" }]),
  blockKind("getifaddrs", [{ name: "freeifaddrs", header: "ifaddrs.h" }]),
  handleKind("stream", "unix.Stream", { name: "fclose", header: "stdio.h" }),
  handleKind("pipe", "unix.Stream", { name: "pclose", header: "stdio.h" }, { noun: "stream" }),
  handleKind("descriptor", "unix.Descriptor", { name: "close", header: "unistd.h" }, { invalid: "negative", permanentUpTo: 2, isRetried: true }),
  handleKind("folder", "unix.Descriptor", { name: "closedir", header: "dirent.h" }, { noun: "directory stream" }),
  handleKind("mapping", GENERAL_CHECK, { name: "munmap", header: "sys/mman.h" }, { invalid: "minusOne", verbs: ["makes", "made", "unmaps", "unmapped"] }),
  holdKind("lock", "alpha.unix.PthreadLock"),
  holdKind("mtx", "alpha.core.C11Lock"),
  holdKind("reference", GENERAL_CHECK, { noun: "reference", verbs: ["holds", "held", "drops", "dropped"], nests: true }),
];

/** What a new block holds. */
export type Content = "undefined" | "zero" | "unknown";
