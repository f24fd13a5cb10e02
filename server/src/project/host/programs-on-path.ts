import fs from "node:fs";
import path from "node:path";

/** The names in PATH's folders, sorted, each once. */
export function programsOnPath(): string[] {
  const names = (process.env.PATH ?? "").split(path.delimiter).flatMap((folder) => {
    try {
      return fs.readdirSync(folder);
    } catch {
      return [];
    }
  });
  return [...new Set(names)].sort();
}
