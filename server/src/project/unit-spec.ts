import { digestOf } from "../analysis/digest";
import type { CompileOptions } from "../frontend/options";

/** A file with all that decides what it means, but for the texts themselves. */
export interface UnitSpec {
  readonly id: string;
  readonly file: string;
  readonly options: CompileOptions;
  /** Whether the program also has this file under other options. */
  readonly isRepeated: boolean;
}

const optionDigests = new WeakMap<CompileOptions, string>();

export function unitSpec(file: string, options: CompileOptions, isRepeated = false): UnitSpec {
  let digest = optionDigests.get(options);
  if (!digest) optionDigests.set(options, (digest = digestOf(JSON.stringify(options))));
  return { id: `${digest}${isRepeated ? "+" : " "}${file}`, file, options, isRepeated };
}
