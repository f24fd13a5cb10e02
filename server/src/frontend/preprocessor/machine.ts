import type { Expander } from "./expander";
import type { OpenFiles } from "./open-files";
import type { Unit } from "./unit";

/** What directives, pragmas and built-in macros act on. */
export interface Machine {
  readonly unit: Unit;
  readonly files: OpenFiles;
  readonly expander: Expander;
}
