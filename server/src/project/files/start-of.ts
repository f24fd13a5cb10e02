import type { Range } from "../../../../shared/report";

/** Where to show what concerns a whole file, or a whole line. */
export function startOf(file: string, line = 1, column = 1): Range {
  return { file, start: { line, column }, end: { line, column } };
}
