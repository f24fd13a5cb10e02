/** Links to what each check finds, and how to repair it. */
import type { Report } from "../../../shared/report";
import { textOnDisk } from "../project/files/input-text";
import { installedFile } from "../project/files/installed-file";
import { uriOf } from "./uris";

const CLANG_MANUAL = "https://clang.llvm.org/docs/analyzer/checkers.html";
let links: Map<string, string> | undefined;

/** Undefined for a plugin's check. */
export function documentationOf({ checker, analyzer }: Report): string | undefined {
  if (analyzer) return `${CLANG_MANUAL}#${checker.toLowerCase().replaceAll(".", "-")}`;
  return (links ??= readLinks()).get(checker);
}

/** Editors open a local page as text, where a link can name a line but not a heading. */
function readLinks(): Map<string, string> {
  const manual = installedFile("docs/checkers.md");
  if (!manual) return new Map();
  const lines = textOnDisk(manual)?.split("\n") ?? [];
  return new Map(
    lines.flatMap((line, index) => {
      const heading = /^#+ `?([^\s`]+)`?\s*$/.exec(line)?.[1];
      return heading ? [[heading, `${uriOf(manual)}#L${index + 1}`] as const] : [];
    }),
  );
}
