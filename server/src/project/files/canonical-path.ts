import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";

/**
 * The one absolute path for all the names of a file, whether or not it exists: symbolic links are followed, and on
 * Windows the drive letter and the case are those on disk. A relative path starts at `from`.
 */
export function canonicalPath(path: string, from = "."): string {
  // Joined by hand, since only the file system knows what `..` means after a symbolic link.
  const absolute = isAbsolute(path) ? path : resolve(from) + sep + path;
  const isFromWindows = sep === "/" && path.includes("\\") && !existsSync(absolute);
  return isFromWindows ? canonicalPath(path.replaceAll("\\", "/"), from) : followLinks(absolute);
}

function followLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? resolve(path) : join(followLinks(parent), basename(path));
  }
}
