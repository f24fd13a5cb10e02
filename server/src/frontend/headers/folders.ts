/** Where the bundled headers seem to lie. This is apart from their texts, which most runs never load. */

/** Paths below this are in no file system. */
export const BUNDLED_ROOT = "/<bugpath>/";

/** The headers that belong to a compiler rather than to its library. */
export const FREESTANDING_FOLDER = `${BUNDLED_ROOT}include`;
/** Declarations of ISO C and common POSIX, for a machine that has no C library's headers. */
export const LIBRARY_FOLDER = `${BUNDLED_ROOT}libc`;

export function isBundledPath(path: string): boolean {
  return path.startsWith(BUNDLED_ROOT);
}
