/** How workers trade memory for time, and how V8 is set up for them. */

export interface Footprint {
  /** The young generation, in which nearly all of a path's state lives and dies. */
  readonly youngMb: number;
  /** How many tokens the parsed units of one worker may have in all. Each costs about 130 bytes. */
  readonly shelvedTokens: number;
  readonly v8Flags: readonly string[];
}

/**
 * With V8's defaults the optimizing compiler takes half the CPU time of a run, on cores that the workers need. These are
 * set while it runs, so none may be a flag that one compilation reads twice: `--max-inlined-bytecode-size` aborts V8.
 */
const CHEAP_COMPILATION = ["--max-inlined-bytecode-size-cumulative=100", "--interrupt-budget=500000"];

// Without `--heap-growing-percent`, a heap with a high limit grows to four times what is alive in it.
export const COMMAND_FOOTPRINT: Footprint = {
  youngMb: 48,
  shelvedTokens: 3_000_000,
  v8Flags: [...CHEAP_COMPILATION, "--heap-growing-percent=80"],
};

export const SERVER_FOOTPRINT: Footprint = {
  youngMb: 24,
  shelvedTokens: 200_000,
  v8Flags: [...CHEAP_COMPILATION, "--heap-growing-percent=25"],
};

/** Once a flag has changed, V8 refuses all saved bytecode, Node's own too. By this time the workers have loaded it. */
const TUNING_DELAY_MS = 150;
let isScheduled = false;

/** The flags hold for the whole process. Their names are those of Node 20's V8; a later one tiers up more cheaply. */
export function tuneV8Soon({ v8Flags }: Footprint): void {
  if (isScheduled || !process.versions.v8.startsWith("11.")) return;
  isScheduled = true;
  const tune = async () => (await import("node:v8")).setFlagsFromString(v8Flags.join(" "));
  setTimeout(() => void tune(), TUNING_DELAY_MS).unref();
}
