/** The allocators and releasers that are known by name. */
import type { CallEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { forNames } from "../resources/arguments";
import {
  allocate,
  allocateFormatted,
  allocateOnStack,
  allocateThrough,
  type Allocator,
  duplicateBytes,
  duplicateText,
  readLine,
  resize,
  type Resizer,
} from "./allocate";
import { type Family, MALLOC } from "./blocks";
import { free } from "./release";

export interface HeapFunction {
  (path: Path, call: CallEvent): false | void;
  /** The argument that it releases, for which freed memory is a double free and not a use. */
  readonly releases?: number;
}

export const allocates =
  (allocator: Allocator): HeapFunction =>
  (path, call) =>
    allocate(path, call, allocator);

export const resizes = (resizer: Resizer): HeapFunction =>
  Object.assign((path: Path, call: CallEvent) => resize(path, call, resizer), { releases: resizer.block ?? 0 });

export const frees = (family: Family | undefined, releases = 0): HeapFunction =>
  Object.assign((path: Path, call: CallEvent) => free(path, call, releases, family), { releases });

const copiesText: HeapFunction = (path, call) => duplicateText(path, call, {});

const copiesBytes =
  (allocator: Allocator): HeapFunction =>
  (path, call) =>
    duplicateBytes(path, call, allocator);

/** The function allocates its result only if it is given no buffer for it. */
const allocatesWithout =
  (buffer: number): HeapFunction =>
  (path, call) => {
    const given = call.args[buffer];
    return given && path.mustBeZero(given) ? allocate(path, call, { content: "unknown" }) : false;
  };

// GLib uses `malloc` itself, so that its blocks may be given to `free`.
const GLIB: Family = { name: MALLOC.name, releasers: [{ name: "g_free" }] };
const KERNEL: Family = { name: MALLOC.name, releasers: [{ name: "kfree" }] };
const INTERFACES: Family = { name: "if_nameindex", releasers: [{ name: "if_freenameindex", header: "net/if.h" }] };
const ADDRESSES: Family = { name: "getaddrinfo", releasers: [{ name: "freeaddrinfo", header: "netdb.h" }] };
const INTERFACE_ADDRESSES: Family = { name: "getifaddrs", releasers: [{ name: "freeifaddrs", header: "ifaddrs.h" }] };

const glib = { family: GLIB, neverFails: true };
const glibTry = { family: GLIB };
const kernel = { family: KERNEL };

export const HEAP_FUNCTIONS: Readonly<Record<string, HeapFunction>> = {
  // The BSD kernels pass a type and flags as well.
  malloc: allocates({ size: [0], flags: 2 }),
  calloc: allocates({ size: [0, 1], content: "zero" }),
  ...forNames("aligned_alloc memalign", allocates({ size: [1] })),
  valloc: allocates({ size: [0] }),
  pvalloc: allocates({}),
  posix_memalign: (path, call) => allocateThrough(path, call, 0, { min: 0 }, { size: [2] }),
  realloc: resizes({ size: [1] }),
  reallocf: resizes({ size: [1], freesOnFailure: true }),
  reallocarray: resizes({ size: [1, 2] }),
  ...forNames("free cfree free_sized free_aligned_sized freezero", frees(MALLOC)),
  ...forNames("alloca _alloca alloca_with_align alloca_uninitialized", allocateOnStack),

  ...forNames("strdup _strdup __strdup strndup __strndup wcsdup _wcsdup", copiesText),
  ...forNames("asprintf vasprintf __asprintf_chk __vasprintf_chk", allocateFormatted),
  ...forNames("getline getdelim __getdelim", readLine),
  realpath: allocatesWithout(1),
  getcwd: allocatesWithout(0),
  ...forNames(
    "get_current_dir_name canonicalize_file_name tempnam backtrace_symbols",
    allocates({ content: "unknown" }),
  ),
  if_nameindex: allocates({ content: "unknown", family: INTERFACES }),
  if_freenameindex: frees(INTERFACES),
  getaddrinfo: (path, call) => allocateThrough(path, call, 3, {}, { content: "unknown", family: ADDRESSES }),
  freeaddrinfo: frees(ADDRESSES),
  getifaddrs: (path, call) =>
    allocateThrough(path, call, 0, { min: -1, max: 0 }, { content: "unknown", family: INTERFACE_ADDRESSES }),
  freeifaddrs: frees(INTERFACE_ADDRESSES),

  g_malloc: allocates({ ...glib, size: [0] }),
  g_malloc0: allocates({ ...glib, size: [0], content: "zero" }),
  g_malloc_n: allocates({ ...glib, size: [0, 1] }),
  g_malloc0_n: allocates({ ...glib, size: [0, 1], content: "zero" }),
  g_try_malloc: allocates({ ...glibTry, size: [0] }),
  g_try_malloc0: allocates({ ...glibTry, size: [0], content: "zero" }),
  g_try_malloc_n: allocates({ ...glibTry, size: [0, 1] }),
  g_try_malloc0_n: allocates({ ...glibTry, size: [0, 1], content: "zero" }),
  g_realloc: resizes({ ...glib, size: [1] }),
  g_realloc_n: resizes({ ...glib, size: [1, 2] }),
  g_try_realloc: resizes({ ...glibTry, size: [1] }),
  g_try_realloc_n: resizes({ ...glibTry, size: [1, 2] }),
  ...forNames("g_memdup g_memdup2", copiesBytes({ ...glibTry, size: [1] })),
  g_free: frees(GLIB),

  ...forNames("kmalloc kvmalloc", allocates({ ...kernel, size: [0], flags: 1 })),
  ...forNames("kzalloc kvzalloc", allocates({ ...kernel, size: [0], content: "zero" })),
  kmalloc_array: allocates({ ...kernel, size: [0, 1], flags: 2 }),
  kcalloc: allocates({ ...kernel, size: [0, 1], content: "zero" }),
  krealloc: resizes({ ...kernel, size: [1], flags: 2 }),
  kstrdup: allocates({ ...kernel, content: "unknown" }),
  kmemdup: copiesBytes({ ...kernel, size: [1] }),
  ...forNames("kfree kvfree kfree_sensitive", frees(KERNEL)),
};
