import { messageOf } from "../../../support/usage-error";
import { canonicalPath } from "../../files/canonical-path";
import { readTextFile } from "../../files/text-file";
import { splitCommand } from "../commands/command-words";

/** Ends files that name one another. */
const MAX_RESPONSE_FILES = 100;

/** Puts the words of each `@file` in its place. */
export function expandResponseFiles(
  words: readonly string[],
  directory: string,
  warn: (message: string) => void,
): string[] {
  let budget = MAX_RESPONSE_FILES;
  const expand = (word: string): string[] => {
    if (!word.startsWith("@") || budget < 0) return [word];
    const path = canonicalPath(word.slice(1), directory);
    try {
      if (budget-- === 0) throw new Error(`it is past the limit of ${MAX_RESPONSE_FILES} response files`);
      return wordsIn(path).flatMap(expand);
    } catch (error) {
      warn(`The flags in ${path} were left out: ${messageOf(error)}.`);
      return [];
    }
  };
  return words.flatMap(expand);
}

function wordsIn(path: string): string[] {
  const file = readTextFile(path) ?? { reason: "there is no such file" };
  if ("reason" in file) throw new Error(file.reason);
  return splitCommand(file.text, process.platform === "win32" || /[A-Za-z]:\\/.test(file.text));
}
