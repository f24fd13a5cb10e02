import fs from "node:fs";

export interface Shard {
  /** Counts from 1. */
  readonly index: number;
  readonly count: number;
}

/** What reading its headers adds to any file, in bytes of source. */
const FIXED_COST = 2000;

/** Size stands for cost, since every machine of a CI matrix must come to the same split without asking the others. */
function costOf(file: string): number {
  return FIXED_COST + (fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0);
}

/** The files of one shard, in their given order. From the costliest down, each goes to the shard with least so far. */
export function filesOfShard(files: readonly string[], { index, count }: Shard, cost = costOf): string[] {
  const loads = Array<number>(Math.min(count, files.length)).fill(0);
  const own = new Set<string>();
  for (const { file, weight } of files
    .map((file) => ({ file, weight: cost(file) }))
    .sort((a, b) => b.weight - a.weight)) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest]! += weight;
    if (lightest === index - 1) own.add(file);
  }
  return files.filter((file) => own.has(file));
}
