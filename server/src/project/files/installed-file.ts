import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** Finds a file of bugpath's own package, which lies above the sources, the bundle and the extension's copy alike. */
export function installedFile(relativePath: string): string | undefined {
  for (let folder = __dirname; ; folder = dirname(folder)) {
    if (existsSync(join(folder, relativePath))) return join(folder, relativePath);
    if (dirname(folder) === folder) return undefined;
  }
}
