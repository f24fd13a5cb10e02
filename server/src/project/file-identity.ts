import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** Equal for all the names of one file, whether or not it exists. */
export function identityOf(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return dirname(file) === file ? file : join(identityOf(dirname(file)), basename(file));
  }
}
