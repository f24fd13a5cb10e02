import fs from "node:fs";
import path from "node:path";
import { causeOf, UsageError } from "../../../support/usage-error";
import { kindOf } from "../../files/file-kind";

/** They hold other people's code, or a build system's probes. */
const PASSED_OVER = new Set(["node_modules", "CMakeFiles"]);

export function isSource(file: string): boolean {
  return (kindOf(file) === "c" && !file.endsWith(".i")) || (kindOf(file) === "c++" && !/\.h[^.]*$/.test(file));
}

/** The source files in a folder, down to `depth` folders below it. Links to folders are not followed. */
export function sourcesIn(folder: string, depth = Infinity): string[] {
  let entries: fs.Dirent[];
  try {
    entries = fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new UsageError(`cannot list the folder ${folder}: ${causeOf(error)}`);
  }
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.name.startsWith(".")) return [];
    if (!entry.isDirectory()) return isSource(file) ? [file] : [];
    return depth > 0 && !PASSED_OVER.has(entry.name) ? sourcesIn(file, depth - 1) : [];
  });
}

/** For guesses, which a folder that cannot be listed must not stop. */
export function sourcesNear(folder: string, depth: number): string[] {
  try {
    return sourcesIn(folder, depth);
  } catch {
    return [];
  }
}
