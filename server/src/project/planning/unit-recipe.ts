import { digestOf } from "../../analysis/digest";
import type { CompileOptions } from "../../frontend/options";

/** A file with all that decides what it means, but for the texts themselves. */
export interface UnitRecipe {
  readonly id: string;
  readonly file: string;
  readonly options: CompileOptions;
  /** Whether the program also has this file under other options. */
  readonly isRepeated: boolean;
}

const optionDigests = new WeakMap<CompileOptions, string>();

export function unitRecipe(file: string, options: CompileOptions, isRepeated = false): UnitRecipe {
  let digest = optionDigests.get(options);
  if (!digest) optionDigests.set(options, (digest = digestOf(JSON.stringify(options))));
  return { id: `${digest}${isRepeated ? "+" : " "}${file}`, file, options, isRepeated };
}
