/** Blocks while they are being written, and their final, smallest form. */
import { depthFirst } from "../graph";
import type { Block, Instruction, Terminator } from "../ir";
import { successorsOf } from "../steps";

export interface Draft {
  /** Terminators name drafts by this number until the function is finished. */
  readonly index: number;
  readonly instructions: Instruction[];
  terminator: Terminator | undefined;
  /** The head of a loop stays apart from that of a loop in it. A label whose address is taken stays apart from all. */
  role: "plain" | "loop" | "addressed";
  /** Whether a jump or a branch to it has been written. */
  isTarget: boolean;
}

type Writable<T> = { -readonly [K in keyof T]: T[K] };

function retarget(terminator: Writable<Terminator>, map: (block: number) => number): void {
  switch (terminator.op) {
    case "jump":
      terminator.to = map(terminator.to);
      return;
    case "branch":
      terminator.ifTrue = map(terminator.ifTrue);
      terminator.ifFalse = map(terminator.ifFalse);
      return;
    case "switch":
      terminator.cases = terminator.cases.map(({ low, high, to, site }) => ({ low, high, to: map(to), site }));
      terminator.otherwise = map(terminator.otherwise);
      return;
    case "computed-jump":
      terminator.targets = terminator.targets.map(map);
      return;
    case "return":
    case "unreachable":
      return;
  }
}

/** For each draft, the block in which control that enters it first does something. */
function threaded(drafts: readonly Draft[]): Int32Array {
  const destination = new Int32Array(drafts.length).fill(-1);
  for (const start of drafts) {
    const chain: Draft[] = [];
    let draft = start;
    while (destination[draft.index]! < 0) {
      destination[draft.index] = draft.index;
      if (draft.instructions.length > 0 || draft.terminator?.op !== "jump" || draft.role === "addressed") break;
      chain.push(draft);
      draft = drafts[draft.terminator.to]!;
    }
    let end = drafts[destination[draft.index]!]!;
    for (const empty of chain.reverse()) {
      if (empty.role === "loop" && end.role === "loop") end = empty;
      else if (empty.role === "loop" && end.role === "plain") end.role = "loop";
      destination[empty.index] = end.index;
    }
  }
  return destination;
}

export interface Finished {
  readonly blocks: readonly Block[];
  readonly instructionCount: number;
  /** The block that each draft has become; -1 if it is gone. */
  readonly blockOfDraft: Int32Array;
}

/**
 * Threads empty drafts, drops those that cannot be reached, joins straight lines, and numbers blocks and instructions.
 * `written` has the drafts that were started, in the order of the source and with the entry first.
 */
export function finishBlocks(drafts: readonly Draft[], written: readonly Draft[]): Finished {
  const destination = threaded(drafts);
  for (const { terminator } of written) retarget(terminator!, (to) => destination[to]!);
  const edges = drafts.map(({ terminator }) => (terminator ? successorsOf(terminator) : []));
  const entries = new Int32Array(drafts.length);
  const isKept = new Uint8Array(drafts.length);
  for (const index of depthFirst(edges, 0).preorder) {
    isKept[index] = 1;
    for (const to of edges[index]!) entries[to]!++;
  }

  const continuation = ({ terminator }: Draft): Draft | undefined => {
    const next = terminator!.op === "jump" ? drafts[terminator!.to]! : undefined;
    return next && entries[next.index] === 1 && next.role !== "addressed" ? next : undefined;
  };
  const reached = written.filter(({ index }) => isKept[index]);
  for (const draft of reached) {
    const next = continuation(draft);
    if (next) isKept[next.index] = 0;
  }
  const kept = reached.filter(({ index }) => isKept[index]);
  const blockOfDraft = new Int32Array(drafts.length).fill(-1);
  kept.forEach((draft, index) => (blockOfDraft[draft.index] = index));

  let instructionCount = 0;
  const blocks = kept.map((draft, index): Block => {
    const { instructions } = draft;
    let last = draft;
    for (let next = continuation(last); next; next = continuation((last = next))) {
      for (const instruction of next.instructions) instructions.push(instruction);
    }
    const terminator: Writable<Terminator> = last.terminator!;
    retarget(terminator, (to) => blockOfDraft[to]!);
    for (const instruction of instructions as Writable<Instruction>[]) instruction.id = instructionCount++;
    terminator.id = instructionCount++;
    return { index, instructions, terminator };
  });
  return { blocks, instructionCount, blockOfDraft };
}
