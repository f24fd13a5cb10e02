import { FREESTANDING_FOLDER, LIBRARY_FOLDER } from "./headers/folders";
import { type CompileOptions, DEFAULT_DIALECT, type Dialect } from "./options";
import { type Platform, targetOf, X86_64_LINUX_PLATFORM } from "./platform";
import { macrosFor, predefinedText } from "./predefined";
import type { Target } from "./target";

export interface StandaloneChoices {
  readonly platform?: Platform;
  /** That of the platform, unless given. */
  readonly target?: Target;
  readonly dialect?: Dialect;
}

/** Options that need nothing of the machine: no compiler is asked, and the headers are the bundled ones. */
export function standaloneOptions({
  platform = X86_64_LINUX_PLATFORM,
  target = targetOf(platform),
  dialect = DEFAULT_DIALECT,
}: StandaloneChoices = {}): CompileOptions {
  return {
    dialect,
    target,
    includeDirectories: [FREESTANDING_FOLDER, LIBRARY_FOLDER].map((path) => ({ path, kind: "system" })),
    predefined: predefinedText(macrosFor(platform, target), dialect, target),
    macros: [],
    forcedIncludes: [],
    directory: "/",
  };
}
