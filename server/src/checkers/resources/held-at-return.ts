/** A lock that a function releases on some of its paths, and forgets on this one. */
import type { Repair } from "../../../../shared/report";
import type { ReturnEvent } from "../../engine/checker";
import { resolveCall } from "../../engine/execution/callees";
import type { Path } from "../../engine/path";
import { isTerm } from "../../engine/values/value";
import { integerOf, unconverted } from "../../ir/definitions";
import type { Block, Call, Instruction, IrFunction, Return } from "../../ir/ir";
import { successorsOf } from "../../ir/steps";
import { returnShapeOf } from "../repairs";
import { checkOf } from "./checks";
import { heldLocks, type Lock } from "./holds";

/** Whether the call takes, or gives back, a lock: by its model, or by the summary of the program's own wrapper. */
function does(path: Path, call: Call, action: "take" | "give"): boolean {
  const { callee, summary } = resolveCall(path.program, path.frame.fn, call);
  const model = callee && path.settings.models.get(callee.name);
  const actions = [
    ...(model?.args.map(({ resource }) => resource?.action) ?? []),
    ...(summary?.outcomes.flatMap(({ holds }) => holds.map((held) => held.action)) ?? []),
  ];
  return actions.some((it) => it === action || (it === "share" && action === "take"));
}

/** The call of the current function within which the lock was taken. */
function takingCall({ frame }: Path, lock: Lock): Call | undefined {
  if (!frame.encloses(lock.deed.frame)) return undefined;
  let [inner, call] = [lock.deed.frame, lock.instruction];
  while (inner !== frame) [inner, call] = [inner.parent!, inner.call!];
  return call;
}

const firstArgument = (fn: IrFunction, { args: [first] }: Call) => (first ? fn.unit.spell(first.site) : "");

/** The blocks that can be reached from these without passing one that `stops`. */
function reached(fn: IrFunction, from: readonly number[], stops: (block: Block) => boolean): Block[] {
  const seen = new Set(from);
  const found: Block[] = [];
  for (const index of seen) {
    const block = fn.blocks[index]!;
    if (stops(block)) continue;
    found.push(block);
    for (const next of successorsOf(block.terminator)) seen.add(next);
  }
  return found;
}

interface Unlock {
  readonly call: Call;
  /** The returns that it leads to before the lock is taken again. */
  readonly returns: readonly Return[];
}

/** The calls that release the same lock and cannot be reached without taking it: not `if (shared) unlock(…)`. */
function unlocksOf(path: Path, taking: Call): Unlock[] {
  const { fn } = path.frame;
  const text = firstArgument(fn, taking);
  const isSame = (step: Instruction, action: "take" | "give"): step is Call =>
    step.op === "call" && firstArgument(fn, step) === text && does(path, step, action);
  const retakes = (steps: readonly Instruction[]) => steps.some((step) => isSame(step, "take"));
  const avoiding = new Set(reached(fn, [0], ({ instructions }) => retakes(instructions)));
  return fn.blocks.flatMap((block) =>
    (avoiding.has(block) ? [] : block.instructions).flatMap((call, index) => {
      if (call.id < taking.id || !isSame(call, "give") || retakes(block.instructions.slice(index))) return [];
      const onward = reached(fn, successorsOf(block.terminator), ({ instructions }) => retakes(instructions));
      const returns = [block, ...onward].flatMap(({ terminator }) => (terminator.op === "return" ? terminator : []));
      return returns.length > 0 ? { call, returns } : [];
    }),
  );
}

/** A function may keep the lock when it succeeds and give it back when it fails, for its callers to rely on. */
function isContract(path: Path, { returned, instruction }: ReturnEvent, unlocks: readonly Unlock[]): boolean {
  if (!returned || !isTerm(returned.value)) return false;
  const { value, type } = returned;
  const isPointer = type.kind === "pointer";
  if (isPointer ? path.mustBeZero(value) : path.max(value) < 0) return false;
  const isFailure = (other: Return): boolean => {
    const result =
      other.value === undefined ? undefined : integerOf(path.frame.fn, unconverted(path.frame.fn, other.value));
    if (result === undefined) return other === instruction;
    // Zero is what most functions return on success, so only a result that cannot be zero sets it apart.
    if (result === 0 && !isPointer) return path.truth(value) === true;
    return path.constant(value) !== result && (result !== 1 || !path.mustBeZero(value));
  };
  return unlocks.every(({ returns }) => returns.every(isFailure));
}

function unlockRepair(path: Path, unlock: Call): Repair | undefined {
  const { fn } = path.frame;
  const at = path.rangeOf(path.instruction.site);
  const [call, text] = [path.rangeOf(unlock.site) && path.spell(unlock.site), firstArgument(fn, unlock)];
  if (!at || !call || !text) return undefined;
  return { kind: "release", at, call, variable: text.replace(/^&/, ""), returns: returnShapeOf(fn) };
}

export function checkHeldAtReturn(path: Path, event: ReturnEvent): void {
  const { fn } = path.frame;
  const { returned } = event;
  for (const lock of heldLocks(path)) {
    const taking = takingCall(path, lock);
    if (!taking || lock.balance <= 0 || (lock.isTry && path.truth(lock.status) === undefined)) continue;
    // Handing the locked object to the caller is how a look-up keeps it safe.
    if (returned?.type.kind === "pointer" && path.locate(returned.value)?.object === path.locate(lock.address)?.object)
      continue;
    const unlocks = unlocksOf(path, taking);
    if (unlocks.length === 0 || isContract(path, event, unlocks)) continue;
    const unlock = unlocks[0]!.call;
    const released = path.lineOf({ frame: path.frame, site: unlock.site });
    const name = path.describe(
      taking.args[0]?.site,
      `the ${lock.kind.noun} of ${path.describe(taking.calleeSite, "a call")}`,
    );
    path.report(
      `\`${fn.ref.name}\` returns with ${name} still held, although another path releases it on ${released}`,
      {
        check: checkOf(lock.kind),
        title: "Lock held at a return",
        subject: lock.address,
        origin: lock.deed,
        unlessExiting: true,
        repair: unlockRepair(path, unlock),
      },
    );
  }
}
