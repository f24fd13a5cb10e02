import { UsageError } from "../../support/usage-error";
import { readTextFile } from "./text-file";

export function textOnDisk(file: string): string | undefined {
  const read = readTextFile(file);
  return read && "text" in read ? read.text : undefined;
}

/** The text of a file that the user named, in any encoding. */
export function requireText(file: string, what: string): string {
  const read = readTextFile(file);
  if (read && "text" in read) return read.text;
  throw new UsageError(`cannot read the ${what} ${file}: ${read?.reason ?? "there is no such file"}`);
}

/** The lines that say something, trimmed, with their numbers. `#` starts a comment line. */
export function contentLines(text: string): { readonly number: number; readonly text: string }[] {
  return text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ number: index + 1, text: line.trim() }))
    .filter((line) => line.text !== "" && !line.text.startsWith("#"));
}
