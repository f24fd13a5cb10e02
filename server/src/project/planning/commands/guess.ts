/** Flags for a file that no database speaks of. */
import fs from "node:fs";
import path from "node:path";
import { foldersAbove } from "../../files/folders";

const HEADER_FOLDERS = ["include", "inc", "includes", "src", "."];
const PROJECT_MARKERS = [".git", ".hg", ".bugpath.yaml", "configure", "configure.ac"];
/** A folder that holds one of these would hide the system's header if `<…>` looked there. */
const SYSTEM_HEADERS = ["assert", "ctype", "errno", "limits", "math", "signal", "stdio", "stdlib", "string", "time"];
/** How many folders are searched, from the file's own upward, when nothing tells where its project begins. */
const UNMARKED_DEPTH = 2;

/** The folders from this one up to the top of its project. */
function projectFolders(folder: string, roots: readonly string[]): string[] {
  const folders = foldersAbove(folder).slice(0, -1);
  const isTop = (top: string) =>
    roots.includes(top) || PROJECT_MARKERS.some((marker) => fs.existsSync(path.join(top, marker)));
  return folders.slice(0, Math.max(folders.findIndex(isTop) + 1, UNMARKED_DEPTH));
}

export function guessFlags(folder: string, roots: readonly string[]): string[] {
  const holds = (headers: string, name: string) => fs.existsSync(path.join(headers, `${name}.h`));
  const candidates = projectFolders(folder, roots).flatMap((top) => HEADER_FOLDERS.map((name) => path.join(top, name)));
  const found = [...new Set(candidates)].filter((headers) => fs.existsSync(headers + path.sep));
  const flags = found.map((headers) => {
    const hidesSystem = SYSTEM_HEADERS.some((name) => holds(headers, name));
    return `${hidesSystem ? "-iquote" : "-I"}${headers}`;
  });
  return found.some((headers) => holds(headers, "config")) ? [...flags, "-DHAVE_CONFIG_H"] : flags;
}
