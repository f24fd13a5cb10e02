import fs from "node:fs";
import { join } from "node:path";
import { FREESTANDING_FOLDER, LIBRARY_FOLDER } from "../../../frontend/headers/folders";
import type { IncludeDirectory } from "../../../frontend/options";
import { type Platform, platformOf } from "../../../frontend/platform";
import { canonicalPath } from "../../files/canonical-path";
import type { DirectoryKind, Flags } from "./flags";

/** The whole search path, in gcc's order, from the flags and from the folders that the compiler names. */
export function includeDirectories(
  flags: Flags,
  directory: string,
  compilerFolders: readonly string[],
  platform: Platform | undefined,
): IncludeDirectory[] {
  const sysroot = flags.sysroot === undefined ? undefined : canonicalPath(flags.sysroot, directory);
  const given = (kind: DirectoryKind) =>
    flags.directories
      .filter((entry) => entry.kind === kind)
      .map(({ path }) =>
        canonicalPath(
          path.replace(/^(=|\$SYSROOT)/, () => sysroot ?? ""),
          directory,
        ),
      );
  const system = [...given("system"), ...standardFolders(flags, sysroot, compilerFolders, platform), ...given("after")];
  const needsLibrary = !flags.dropsHeaders && !system.some((folder) => has(folder, "stdio.h"));
  const systemSet = new Set(needsLibrary ? [...system, LIBRARY_FOLDER] : system);
  // A system folder that `-I` names too keeps its later place, so that `#include_next` goes on working.
  const others = (kind: "quote" | "user") =>
    [...new Set(given(kind))].filter((path) => !systemSet.has(path)).map((path) => ({ path, kind }));
  return [...others("quote"), ...others("user"), ...[...systemSet].map((path) => ({ path, kind: "system" as const }))];
}

/** Our freestanding headers go just before the compiler's own, which still has the intrinsics. */
function standardFolders(
  { dropsHeaders }: Flags,
  sysroot: string | undefined,
  compilerFolders: readonly string[],
  platform: Platform | undefined,
): string[] {
  if (dropsHeaders === "all") return [];
  const own = compilerFolders.findIndex((folder) => has(folder, "stdarg.h") && !has(folder, "stdio.h"));
  if (dropsHeaders || sysroot !== undefined) {
    const library = dropsHeaders || sysroot === undefined ? [] : foldersInSysroot(sysroot, platform);
    return [FREESTANDING_FOLDER, ...compilerFolders.filter((_, index) => index === own), ...library];
  }
  return compilerFolders.toSpliced(Math.max(own, 0), 0, FREESTANDING_FOLDER);
}

/** The compiler is not told of a sysroot, since it could look in there for more than headers. */
function foldersInSysroot(sysroot: string, platform: Platform | undefined): string[] {
  const main = join(sysroot, "usr/include");
  const isForPlatform = (name: string) =>
    /-linux-/.test(name) && platformOf(name)?.architecture === platform?.architecture;
  const multiarch = namesIn(main).filter(isForPlatform).slice(0, 1);
  const folders = [
    join(sysroot, "usr/local/include"),
    ...multiarch.map((name) => join(main, name)),
    main,
    join(sysroot, "include"),
  ];
  return folders.filter((folder) => fs.existsSync(folder));
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function has(folder: string, header: string): boolean {
  return fs.existsSync(join(folder, header));
}
