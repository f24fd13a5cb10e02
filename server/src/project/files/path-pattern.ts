import path from "node:path";
import { wildcardMatcher } from "../../support/wildcard";

const withSlashes = (file: string) => (path.sep === "/" ? file : file.replaceAll(path.sep, "/"));

/**
 * Matches absolute paths against a glob as CodeChecker writes them, where `*` crosses folders and a folder stands for
 * all that is in it. A glob that starts with neither the root nor `*` starts at `base`.
 */
export function pathMatcher(glob: string, base: string): (file: string) => boolean {
  const literalBase = base.replace(/[*?[]/g, "[$&]");
  const whole = glob.startsWith("*") || path.isAbsolute(glob) ? path.normalize(glob) : path.join(literalBase, glob);
  const pattern = withSlashes(whole).replace(/\/$/, "");
  const matchers = [wildcardMatcher(pattern), wildcardMatcher(`${pattern}/*`)];
  const literal = path.resolve(base, glob);
  return (file) => file === literal || matchers.some((matches) => matches(withSlashes(file)));
}
