import { digestOf } from "../analysis/digest";
import type { CompileOptions } from "../frontend/options";

/** A file with all that decides what it means, but for the texts themselves. */
export interface UnitSpec {
  readonly id: string;
  readonly file: string;
  readonly options: CompileOptions;
}

const optionDigests = new WeakMap<CompileOptions, string>();

export function unitSpec(file: string, options: CompileOptions): UnitSpec {
  let digest = optionDigests.get(options);
  if (!digest) optionDigests.set(options, (digest = digestOf(JSON.stringify(options))));
  return { id: `${digest} ${file}`, file, options };
}
