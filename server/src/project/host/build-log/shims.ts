/** Shell scripts that stand before the compilers on PATH. Each notes its call, and then becomes the real compiler. */
import fs from "node:fs";
import path from "node:path";
import { digestOf } from "../../../analysis/digest";
import { shellQuote } from "../../../support/shell-quote";
import { writeAtomically } from "../../files/atomic-write";
import { cacheFolder } from "../../running/cache/disk-cache";
import { programsOnPath } from "../programs-on-path";
import { type Call, isCompiler } from "./compiler-calls";

/** Names the folder in which the calls are noted. Without it, a shim only passes its call on. */
export const CALLS_VARIABLE = "BUGPATH_CALLS";

/** These may answer from a cache, without calling any compiler. */
const WRAPPERS = new Set(["ccache", "sccache", "distcc", "icecc", "buildcache"]);

/** The shims leave PATH first, so that what the compiler itself starts is not noted again. */
const script = (folder: string, name: string) => `#!/bin/sh
shims=${shellQuote(`${folder}:`)}
while case $PATH in *"$shims"*) true ;; *) false ;; esac; do PATH=\${PATH%%"$shims"*}\${PATH#*"$shims"}; done
real=$(command -v ${shellQuote(name)}) || real=${shellQuote(name)}
if [ -d "$${CALLS_VARIABLE}" ]; then printf '%s\\000' "$#" "$(pwd -P)" "$real" "$@" >>"$${CALLS_VARIABLE}/$$"; fi
exec "$real" "$@"
`;

/**
 * Returns the folder of the shims. It outlives the build where it can, because a configure step stores the path at
 * which it found the compiler.
 */
export function installShims(scratch: string): string {
  const names = programsOnPath().filter((name) => isCompiler(name) || WRAPPERS.has(name));
  const install = (folder: string) => {
    for (const name of names.filter((name) => !fs.existsSync(path.join(folder, name)))) {
      writeAtomically(path.join(folder, name), script(folder, name), { mode: 0o755 });
    }
    return folder;
  };
  try {
    return install(path.join(cacheFolder(), "shims", digestOf(script("", ""), ...names).replace(/\W/g, "")));
  } catch {
    return install(path.join(scratch, "shims"));
  }
}

export function notedCalls(folder: string): Call[] {
  return fs.readdirSync(folder).flatMap((name) => {
    const fields = fs.readFileSync(path.join(folder, name), "utf8").split("\0");
    const calls: Call[] = [];
    // A process number may come round again, so a file may hold several calls.
    while (fields.length > 3) {
      const [count, directory = ""] = fields.splice(0, 2);
      calls.push({ directory, words: fields.splice(0, Number(count) + 1) });
    }
    return calls;
  });
}
