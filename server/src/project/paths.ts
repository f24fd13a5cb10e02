import path from "node:path";
import type { Range } from "../../../shared/report";

/** The folder itself and all that hold it, nearest first. */
export function foldersAbove(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersAbove(parent)];
}

export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

const CPP_EXTENSIONS = new Set([".cc", ".cpp", ".cxx", ".c++", ".cp", ".C", ".CPP", ".hh", ".hpp", ".hxx", ".h++"]);

export function kindOf(file: string): "c" | "c++" | "header" | "other" {
  const extension = path.extname(file);
  if (CPP_EXTENSIONS.has(extension)) return "c++";
  return extension === ".c" || extension === ".i" ? "c" : /^\.(h|inc|inl|def)$/i.test(extension) ? "header" : "other";
}

/** Where to show what concerns a whole file, or a whole line. */
export function startOf(file: string, line = 1, column = 1): Range {
  return { file, start: { line, column }, end: { line, column } };
}
