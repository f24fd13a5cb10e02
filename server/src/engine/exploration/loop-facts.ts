/** What the code of a loop says about its rounds, whatever the path. */
import { CONST, type CType, type ScalarType, isScalar, sizeOf } from "../../frontend/types";
import type { Arithmetic, Block, Call, Instruction, Local, Operand, Register } from "../../ir/ir";
import { functionOf } from "../../ir/call-graph";
import { unconverted } from "../../ir/definitions";
import type { Loop } from "../../ir/loops";
import { constantOf, isConstant, isRegister } from "../../ir/operand";
import { intKind, wrap } from "../../support/int";
import type { Code } from "../state/code";

/** A larger step is a hash's constant rather than a count. */
const MAX_STEP = 65536;

/** A variable that the loop changes only by adding constants of one sign. */
export interface Counter {
  readonly type: ScalarType;
  readonly step: number;
  /** Whether every round adds `step` exactly once. */
  readonly isSteady: boolean;
  /** Whether the loop's condition reads it. */
  readonly isTested: boolean;
}

/** Memory that the loop may write: from `offset` bytes past a local's address, a variable's value or a constant. */
export interface Aim {
  readonly root: Local | Operand;
  readonly offset: number;
  /** Undefined for the rest of the object, and `whole` for all of it. */
  readonly size: number | undefined | "whole";
  /** Set if it is only passed to this call. */
  readonly call: Call | undefined;
}

export interface LoopFacts {
  /** The blocks that evaluate the condition before a round. Empty if the loop has none, or tests after the round. */
  readonly conditionBlocks: ReadonlySet<number>;
  readonly counters: ReadonlyMap<Register, Counter>;
  readonly aims: readonly Aim[];
  /** The variables whose values the loop passes to a call or stores. */
  readonly passed: ReadonlySet<Register | Local>;
  readonly hasCalls: boolean;
  /** Whether some call of it can release or keep anything: a library function that is given only constant data cannot. */
  readonly handsOn: boolean;
}

const known = new WeakMap<Loop, LoopFacts>();

export function factsOf(code: Code, loop: Loop): LoopFacts {
  let facts = known.get(loop);
  if (!facts) known.set(loop, (facts = study(code, loop)));
  return facts;
}

function blocksOf({ fn, flow }: Code, loop: Loop): Block[] {
  const found = new Set([loop.header]);
  for (const block of found) for (const next of flow.successors[block]!) if (loop.contains(next)) found.add(next);
  return [...found].map((index) => fn.blocks[index]!);
}

function study(code: Code, loop: Loop): LoopFacts {
  const blocks = blocksOf(code, loop);
  const conditionBlocks = conditionOf(code, loop, blocks);
  const aims: Aim[] = [];
  const passed = new Set<Register | Local>();
  let hasCalls = false;
  let handsOn = false;
  const aim = (address: Operand, offset: number, size: Aim["size"], call?: Call): void => {
    const found = aimOf(code, loop, { root: address, offset, size, call });
    if (found) aims.push(found);
  };
  const pass = (operand: Operand): void => {
    const read = code.definitions[unconverted(code.fn, operand)];
    if (read?.op === "load" && !read.pointerSite) return pass(read.address);
    const root = aimOf(code, loop, { root: operand, offset: 0, size: 0, call: undefined })?.root;
    if (typeof root === "object" || (typeof root === "number" && isRegister(root))) passed.add(root);
  };
  for (const instruction of blocks.flatMap((block) => block.instructions)) {
    if (instruction.op === "store") {
      aim(instruction.address, instruction.offset, sizeOf(instruction.type));
      pass(instruction.value);
    } else if (instruction.op === "fill") {
      aim(instruction.address, instruction.offset, instruction.size);
    } else if (instruction.op === "call") {
      hasCalls = true;
      handsOn ||= !onlyReads(code, instruction);
      for (const { value, type } of instruction.args) {
        if (type.kind === "pointer" && type.pointee.qualifiers & CONST) continue;
        pass(value);
        if (type.kind === "pointer") aim(value, 0, "whole", instruction);
      }
    }
  }
  return {
    conditionBlocks,
    counters: countersOf(code, loop, blocks, conditionBlocks),
    aims,
    passed,
    hasCalls,
    handsOn,
  };
}

function onlyReads({ fn }: Code, { callee, calleeType }: Call): boolean {
  const isData = (type: CType) => type.kind === "pointer" && (type.pointee.qualifiers & CONST) !== 0;
  // A number may be a descriptor, and the program's own function may reach anything through a global.
  return functionOf(fn, callee)?.isSystem === true && calleeType.prototyped && calleeType.parameters.every(isData);
}

/** The blocks from the header to the last test that can leave the loop, if the body comes after them. */
function conditionOf({ flow }: Code, loop: Loop, blocks: readonly Block[]): Set<number> {
  const tests = blocks.filter(
    ({ index, terminator }) =>
      terminator.op === "branch" && terminator.form === "loop" && flow.innermostLoop[index] === loop,
  );
  const leaving = tests.filter(({ index }) => flow.successors[index]!.some((next) => !loop.contains(next)));
  const found = new Set(leaving.map(({ index }) => index));
  for (const block of found) {
    if (block !== loop.header)
      for (const before of flow.predecessors[block]!) if (loop.contains(before)) found.add(before);
  }
  return found.size === blocks.length ? new Set() : found;
}

/** Follows an address back through the temporaries that computed it. Undefined if it was loaded or returned. */
function aimOf(code: Code, loop: Loop, aim: Aim & { readonly root: Operand }): Aim | undefined {
  const { root } = aim;
  if (root < code.fn.registerLocals.length) return loop.writtenRegisters.has(root) ? { ...aim, size: "whole" } : aim;
  const definition = code.definitions[root];
  if (definition?.op === "address") return { ...aim, root: definition.local };
  if (definition?.op === "cast" || definition?.op === "move")
    return aimOf(code, loop, { ...aim, root: definition.value });
  if (definition?.op !== "offset") return undefined;
  const { base, index, offset, length, scale } = definition;
  if (index === undefined) return aimOf(code, loop, { ...aim, root: base, offset: aim.offset + offset });
  const size = aim.size === "whole" || scale < 0 ? "whole" : length === undefined ? undefined : length * scale;
  return aimOf(code, loop, { ...aim, root: base, offset, size });
}

function isLinear({ operator, left, right }: Arithmetic): boolean {
  return operator === "add" || operator === "sub" || (operator === "mul" && (isConstant(left) || isConstant(right)));
}

function countersOf(code: Code, loop: Loop, blocks: readonly Block[], condition: ReadonlySet<number>) {
  const { fn, flow } = code;
  const latches = flow.predecessors[loop.header]!.filter((block) => loop.contains(block));
  const isInEveryRound = (block: number): boolean =>
    flow.innermostLoop[block] === loop &&
    latches.every((latch) => {
      while (latch !== block && latch !== loop.header && latch >= 0) latch = flow.dominator[latch]!;
      return latch === block;
    });
  const tested = new Set<Operand>();
  const test = (operand: Operand): void => {
    tested.add(operand);
    const definition = code.definitions[operand];
    if (definition?.op === "cast" || definition?.op === "move") test(definition.value);
    else if (definition?.op === "compare" || (definition?.op === "arithmetic" && isLinear(definition)))
      [definition.left, definition.right].forEach(test);
  };
  const exits = blocks.filter(({ index }) => flow.successors[index]!.some((next) => !loop.contains(next)));
  const onlyExit = exits.length === 1 && isInEveryRound(exits[0]!.index) ? exits[0]!.index : undefined;
  const counters = new Map<Register, Counter>();
  const others = new Set<Register>();
  for (const { index, instructions, terminator } of blocks) {
    if (terminator.op === "branch" && (condition.has(index) || index === onlyExit || terminator.form === "loop"))
      test(terminator.condition);
    for (const instruction of instructions) {
      if (instruction.op === "declare") others.add(instruction.local.register);
      if (instruction.op !== "move" || instruction.target >= fn.registerLocals.length) continue;
      const { target, type } = instruction;
      const step = stepOf(code, target, instruction.value);
      const earlier = counters.get(target);
      if (!step || !isScalar(type) || (earlier && earlier.step > 0 !== step > 0)) others.add(target);
      else counters.set(target, { type, step, isSteady: !earlier && isInEveryRound(index), isTested: false });
    }
  }
  for (const [register, counter] of counters) {
    if (others.has(register)) counters.delete(register);
    else counters.set(register, { ...counter, isTested: tested.has(register) });
  }
  return counters;
}

/** The constant by which `operand` exceeds the variable, if that is what it is. */
function stepOf(code: Code, variable: Register, operand: Operand): number | undefined {
  if (operand === variable) return 0;
  const definition: Instruction | undefined = code.definitions[operand];
  const constant = (at: Operand): number | undefined => {
    const found = constantOf(code.fn, at);
    return found?.kind === "int" ? Number(wrap(found.value, intKind(64, true))) : undefined;
  };
  let inner: Operand;
  let step: number | undefined = 0;
  if (definition?.op === "move" || (definition?.op === "cast" && definition.to.kind !== "float")) {
    inner = definition.value;
  } else if (definition?.op === "offset") {
    inner = definition.base;
    const count = definition.index === undefined ? 0 : constant(definition.index);
    step = count === undefined ? undefined : count * definition.scale + definition.offset;
  } else if (definition?.op === "arithmetic" && (definition.operator === "add" || definition.operator === "sub")) {
    inner = definition.left;
    step = constant(definition.right);
    if (step !== undefined && definition.operator === "sub") step = -step;
  } else {
    return undefined;
  }
  const rest = step === undefined || Math.abs(step) > MAX_STEP ? undefined : stepOf(code, variable, inner);
  return rest === undefined ? undefined : rest + step!;
}
