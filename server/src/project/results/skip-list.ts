/** CodeChecker's skip file: `-glob` leaves files out and `+glob` keeps them. The first line that matches decides. */
import path from "node:path";
import { printable } from "../../support/printable";
import { UsageError } from "../../support/usage-error";
import { canonicalPath } from "../files/canonical-path";
import { contentLines, requireText } from "../files/input-text";
import { pathMatcher } from "../files/path-pattern";

export function readSkipList(skipFile: string): (file: string) => boolean {
  const folder = canonicalPath(path.dirname(path.resolve(skipFile)));
  const rules = contentLines(requireText(skipFile, "skip file")).map(({ number, text }) => {
    if (!/^[+-]./.test(text)) {
      throw new UsageError(
        `${skipFile}:${number}: expected \`+\` or \`-\` and then a glob, but this is \`${printable(text)}\``,
      );
    }
    return { skips: text.startsWith("-"), matches: pathMatcher(text.slice(1).trim(), folder) };
  });
  return (file) => rules.find((rule) => rule.matches(file))?.skips ?? false;
}
