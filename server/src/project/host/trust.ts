import fs from "node:fs";
import { basename, delimiter, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import picomatch from "picomatch";
import { canonicalPath } from "../files/canonical-path";
import type { ToolchainPolicy } from "../planning/toolchain/compilation";

/** A refusal is a clause, such as "it was not found". */
export type Verdict = { readonly path: string } | { readonly refusal: string };

/** A database could otherwise name any program on PATH, to which a compiler's flags mean something else. */
const COMPILER_NAME =
  /^([\w.+-]+-)?(cc|gcc|clang|[cg]\+\+|clang\+\+|icx|icc|armclang)(-[\d.]+)?(-posix|-win32)?(\.exe)?$/i;

/** Batch files are left out, since only a shell runs them. */
const EXTENSIONS = process.platform === "win32" ? [".exe", ""] : [""];

/** The folders of PATH that the project cannot have put a program in. */
export function trustedSearchPath(policy: ToolchainPolicy): string[] {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const roots = rootsOf(policy);
  return folders.filter((folder) => isAbsolute(folder) && !isInProject(folder, roots));
}

/** Finds the compiler that a command names, if it may be run: it is on PATH outside the project, or the user says so. */
export function findTrustedProgram(name: string, directory: string, policy: ToolchainPolicy): Verdict {
  const onPath = trustedSearchPath(policy);
  const isBare = basename(name) === name;
  const places = isBare ? [...onPath, ...(process.env.PATH ?? "").split(delimiter)] : [directory];
  const path = places
    .flatMap((folder) => EXTENSIONS.map((extension) => resolve(directory, folder, name + extension)))
    .find(isProgram);
  if (path === undefined) return { refusal: "it was not found" };
  if (isAllowedByUser(path, policy)) return { path };
  const advice = "to allow it, add it to `trustedCompilers` in your own settings";
  if (isInProject(path, rootsOf(policy))) return { refusal: `it lies inside the project; ${advice}` };
  const folder = canonicalPath(dirname(path));
  if (!onPath.some((trusted) => canonicalPath(trusted) === folder)) return { refusal: `it is not on PATH; ${advice}` };
  if (!COMPILER_NAME.test(basename(path))) return { refusal: `its name is not that of a known compiler; ${advice}` };
  return { path };
}

/** A glob may name the path as it was given, or with the links among its folders followed. */
function isAllowedByUser(path: string, { trustedCompilers }: ToolchainPolicy): boolean {
  if (trustedCompilers.length === 0) return false;
  const slashed = (text: string) => text.replaceAll(sep, "/");
  const matches = picomatch(trustedCompilers.filter(Boolean).map(slashed), { dot: true, nocase: sep !== "/" });
  return matches(slashed(path)) || matches(slashed(join(canonicalPath(dirname(path)), basename(path))));
}

/** The root of a file system is nobody's project. */
function rootsOf({ projectRoots }: ToolchainPolicy): string[] {
  const roots = new Set(projectRoots.flatMap((root) => [resolve(root), canonicalPath(root)]));
  return [...roots].filter((root) => dirname(root) !== root);
}

/** By its name or by where its links lead. */
function isInProject(path: string, roots: readonly string[]): boolean {
  return [...new Set([path, canonicalPath(path)])].some((name) => roots.some((root) => isInside(name, root)));
}

function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

function isProgram(path: string): boolean {
  try {
    if (!fs.statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    fs.accessSync(path, fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
