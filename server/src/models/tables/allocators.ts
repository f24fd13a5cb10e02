/** The allocators and releasers of ISO C, POSIX, glibc, the BSDs, GLib and the Linux kernel. */
import type { Result, Row, Rows } from "../model";
import { allocated, any, block, frees, orNull, partly, receives, released, string, zeroed } from "../words";
import * as w from "../words";

/** An allocator that no manual of ours describes further. */
const allocates = (family: string, result: Result, ...args: Row["args"]): Row => partly({ args, result, family });
const copiesText = { result: w.derived(orNull(allocated())), isStringFunction: true, traits: ["copiesText"] } as const;
const glib = (result: Result, ...args: Row["args"]) => allocates("g_malloc", result, ...args);
const kernel = (result: Result, ...args: Row["args"]) => allocates("kmalloc", orNull(result), ...args);

// prettier-ignore
export const ALLOCATORS: Rows = {
  // The BSD kernels pass a type and flags as well.
  malloc: { args: [any], result: orNull(block("undefined", [1], 3)) },
  valloc: { args: [any], result: orNull(allocated(1)) },
  calloc: { args: [any, any], result: orNull(zeroed(1, 2)) },
  "aligned_alloc memalign": { args: [any, any], result: orNull(allocated(2)) },
  pvalloc: allocates("malloc", orNull(block("undefined", [])), any),
  realloc: { args: [released, any], result: orNull(allocated(2)) },
  reallocarray: { args: [released, any, any], result: orNull(allocated(2, 3)) },
  reallocf: { ...allocates("malloc", orNull(allocated(2)), released, any), traits: ["freesOnFailure"] },
  "free cfree": { args: [released] },
  "free_sized freezero": { args: [released, any] },
  free_aligned_sized: { args: [released, any, any] },
  "alloca _alloca alloca_with_align alloca_uninitialized": partly({ args: [any], traits: ["alloca"] }),

  "strdup _strdup | wcsdup _wcsdup": { args: [string], ...copiesText },
  strndup: { args: [w.stringUpTo(2), any], ...copiesText },
  "get_current_dir_name canonicalize_file_name tempnam backtrace_symbols": allocates("malloc", orNull(allocated())),

  if_nameindex: allocates("if_nameindex", orNull(allocated())),
  if_freenameindex: { args: [frees("if_nameindex")] },
  getifaddrs: partly({ args: [receives("getifaddrs")], result: w.status }),
  freeifaddrs: { args: [frees("getifaddrs")] },

  g_malloc: glib(allocated(1), any),
  g_malloc0: glib(zeroed(1), any),
  g_malloc_n: glib(allocated(1, 2), any, any),
  g_malloc0_n: glib(zeroed(1, 2), any, any),
  g_try_malloc: glib(orNull(allocated(1)), any),
  g_try_malloc0: glib(orNull(zeroed(1)), any),
  g_try_malloc_n: glib(orNull(allocated(1, 2)), any, any),
  g_try_malloc0_n: glib(orNull(zeroed(1, 2)), any, any),
  g_realloc: glib(allocated(2), frees("g_malloc"), any),
  g_realloc_n: glib(allocated(2, 3), frees("g_malloc"), any, any),
  g_try_realloc: glib(orNull(allocated(2)), frees("g_malloc"), any),
  g_try_realloc_n: glib(orNull(allocated(2, 3)), frees("g_malloc"), any, any),
  "g_memdup g_memdup2": { ...glib(orNull(allocated(2)), any, any), traits: ["copiesBytes"] },
  g_free: { args: [frees("g_malloc")] },

  "kmalloc kvmalloc": kernel(block("undefined", [1], 2), any),
  "kzalloc kvzalloc": kernel(zeroed(1), any),
  kmalloc_array: kernel(block("undefined", [1, 2], 3), any, any),
  kcalloc: kernel(zeroed(1, 2), any, any),
  krealloc: kernel(block("undefined", [2], 3), frees("kmalloc"), any),
  kstrdup: kernel(allocated(), any),
  kmemdup: { ...kernel(allocated(2), any, any), traits: ["copiesBytes"] },
  "kfree kvfree kfree_sensitive": { args: [frees("kmalloc")] },
};
