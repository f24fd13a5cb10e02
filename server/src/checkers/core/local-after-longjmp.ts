/** C17 7.13.2.1p3: after a `longjmp`, a local that is not volatile and has changed since `setjmp` is indeterminate. */
import { defineChecker } from "../../engine/checker";
import { withoutBuiltinPrefix } from "../../engine/config";
import type { Inspection } from "../../engine/inspection";
import { VOLATILE } from "../../frontend/types";
import { functionOf } from "../../ir/call-graph";
import { definitionsOf, instructionsOf, integerOf, producerOf, unconverted } from "../../ir/definitions";
import { flowOf } from "../../ir/flow";
import {
  type Call,
  type Instruction,
  type IrFunction,
  NO_REGISTER,
  type Operand,
  type Register,
  type Terminator,
} from "../../ir/ir";
import { forEachOperand, targetOf } from "../../ir/steps";
import { usesInBody } from "../../ir/variable-uses";
import { mayRun, staysInLibrary } from "./callees";
import { LONG_JUMP, setJumpsOf } from "./jumps";
import { ownerOf, placeAt } from "./places";
import { reachedFrom } from "./regions";

type Step = Instruction | Terminator;

/** A variable, or a member of one, that a compiler may keep in a register. */
interface Variable {
  readonly name: string;
  /** NO_REGISTER for a member. */
  readonly register: Register;
  readonly reads: (step: Step) => boolean;
  readonly writes: (step: Step) => boolean;
}

function variablesOf(fn: IrFunction): Variable[] {
  const scalars = fn.registerLocals.map(({ name, register }): Variable => ({
    name,
    register,
    reads(step) {
      let found = false;
      forEachOperand(step, (operand) => (found ||= operand === register));
      return found;
    },
    writes: (step) => (step.op === "move" || step.op === "declare") && targetOf(step) === register,
  }));
  return [...scalars.filter(({ name }) => name), ...membersOf(fn)];
}

function membersOf(fn: IrFunction): Variable[] {
  const addressed = new Set([...usesInBody(fn.syntax).addressed].map(({ span }) => span.at));
  const members = new Map<string, Variable>();
  for (const store of instructionsOf(fn)) {
    if (store.op !== "store" || !store.field || store.pointerSite) continue;
    const [owner, key, name] = [ownerOf(fn, store.address), placeAt(fn, store)?.key, fn.unit.spell(store.placeSite)];
    if (!owner || "key" in owner || owner.type.qualifiers & VOLATILE || addressed.has(owner.site.at) || !key || !name)
      continue;
    const touches = (op: "load" | "store") => (step: Step) => step.op === op && placeAt(fn, step)?.key === key;
    members.set(key, { name, register: NO_REGISTER, reads: touches("load"), writes: touches("store") });
  }
  return [...members.values()];
}

/** Whether the operand is what `setjmp` gave. */
function isResult(fn: IrFunction, operand: Operand, call: Call): boolean {
  const source = unconverted(fn, operand);
  const isCopy = (step: Instruction) => step.op === "move" && unconverted(fn, step.value) === call.target;
  return source === call.target || definitionsOf(fn, source).some(isCopy);
}

/** The blocks that come after the first return of `setjmp` and after the second, if its own block tells them apart. */
function armsOf(fn: IrFunction, call: Call, block: number): { first: readonly number[]; second: readonly number[] } {
  const { terminator } = fn.blocks[block]!;
  const all = flowOf(fn).successors[block]!;
  if (terminator.op === "switch" && isResult(fn, terminator.value, call)) {
    const first = terminator.cases.find(({ low, high }) => low <= 0 && high >= 0)?.to ?? terminator.otherwise;
    return { first: [first], second: all.filter((next) => next !== first) };
  }
  if (terminator.op !== "branch") return { first: all, second: all };
  const { condition, ifTrue, ifFalse } = terminator;
  const test = producerOf(fn, condition);
  const bound = test?.op === "compare" && isResult(fn, test.left, call) ? integerOf(fn, test.right) : undefined;
  if (test?.op === "compare" && bound !== undefined) {
    const outcomes = { eq: bound === 0, ne: bound !== 0, lt: bound > 0, le: bound >= 0, gt: bound < 0, ge: bound <= 0 };
    return outcomes[test.operator] ? { first: [ifTrue], second: [ifFalse] } : { first: [ifFalse], second: [ifTrue] };
  }
  return isResult(fn, condition, call) ? { first: [ifFalse], second: [ifTrue] } : { first: all, second: all };
}

/** One call of `setjmp`, and the code from which a jump can come back to it. */
class Landing {
  private readonly fn: IrFunction;
  private readonly block: number;
  private readonly rest: readonly Step[];
  private readonly second: readonly number[];
  private readonly guarded: ReadonlySet<number>;

  constructor(
    private readonly inspection: Inspection,
    private readonly call: Call,
  ) {
    const fn = (this.fn = inspection.fn);
    const block = (this.block = flowOf(fn).blockOf[call.id]!);
    const { first, second } = armsOf(fn, call, block);
    this.rest = this.stepsOf(block).filter(({ id }) => id > call.id);
    this.second = second;
    const isStart = (index: number) => index === block;
    const [after, handling] = [reachedFrom(fn, first, isStart), reachedFrom(fn, second, isStart)];
    after.delete(block);
    // Where the two arms meet again, the guarded code has ended, unless the handler runs into it to try again.
    const own = [...after].filter((index) => !handling.has(index));
    this.guarded = own.some((index) => this.stepsOf(index).some((step) => this.mayJump(step))) ? new Set(own) : after;
  }

  check(candidates: readonly Variable[], reported: Set<Variable>): void {
    for (const local of candidates) {
      const read = reported.has(local) ? undefined : this.firstRead(local);
      const change = read && this.changeBeforeJump(local);
      if (!change) continue;
      reported.add(local);
      this.inspection.report({
        message: `\`${local.name}\` has no reliable value after a \`longjmp\`: it changes after \`setjmp\`, and is not volatile`,
        title: "Local read after longjmp",
        site: read.site,
        notes: [
          { site: this.call.site, message: "Execution comes back here from a `longjmp`" },
          { site: change.site, message: `\`${local.name}\` changes here, before a call that may jump` },
        ],
      });
    }
  }

  private stepsOf(block: number): Step[] {
    const { instructions, terminator } = this.fn.blocks[block]!;
    return [...instructions, terminator];
  }

  private mayJump(step: Step): boolean {
    const { inspection } = this;
    const unseen = (fn: IrFunction, call: Call) =>
      LONG_JUMP.has(withoutBuiltinPrefix(functionOf(fn, call.callee)?.name ?? "")) ||
      !staysInLibrary(inspection, fn, call);
    return step.op === "call" && mayRun(inspection, this.fn, step, { matches: () => false, unseen });
  }

  /** The first step after the second return that reads the value which the variable came back with. */
  private firstRead({ reads, writes }: Variable): Step | undefined {
    const touch = (steps: readonly Step[]) => steps.find((step) => reads(step) || writes(step));
    const ways = reachedFrom(this.fn, this.second, (block) => touch(this.stepsOf(block)) !== undefined);
    const here = touch(this.rest);
    const touches = here ? [here] : [...ways].map((block) => touch(this.stepsOf(block)));
    return touches.find((step) => step && reads(step));
  }

  private changeBeforeJump({ register, writes }: Variable): Instruction | undefined {
    const { fn, guarded } = this;
    const { blockOf, successors, innermostLoop, liveIn } = flowOf(fn);
    const loop = innermostLoop[this.block];
    return instructionsOf(fn).find((change) => {
      const block = blockOf[change.id]!;
      const isHere = block === this.block && change.id > this.call.id;
      if (change.op === "declare" || !writes(change) || !(isHere || guarded.has(block))) return false;
      if (this.stepsOf(block).some((step) => step.id > change.id && this.mayJump(step))) return true;
      // What a loop carries to its next round is changed for the next `setjmp`.
      if (loop && liveIn[loop.header]!.includes(register)) return false;
      const later = reachedFrom(fn, successors[block]!, (index) => !guarded.has(index));
      return [...later].some((index) => guarded.has(index) && this.stepsOf(index).some((step) => this.mayJump(step)));
    });
  }
}

const example = (qualifier: string) =>
  `#include <setjmp.h>\n\nextern jmp_buf failure;\nvoid step(void);\n\nint run(void) {\n  ${qualifier}int done = 0;\n  if (setjmp(failure)) return done;\n  step();\n  done = 1;\n  step();\n  return 2;\n}\n`;

export const localAfterLongjmp = defineChecker({
  name: "core.LocalAfterLongjmp",
  summary: "A local that changed after `setjmp`, and is not volatile, is read after the jump.",
  doc: "An optimizing compiler keeps such a variable in a register, which `longjmp` sets back. It is reported if a call that may jump follows the change. A variable whose address is taken stays in memory, and is not reported.",
  cwe: 758,
  cert: ["MSC22-C"],
  severity: "high",
  profiles: ["default"],
  example: { faulty: example(""), repaired: example("volatile ") },
  on: {
    inspectFunction(inspection) {
      const calls = setJumpsOf(inspection.fn);
      const [candidates, reported] = [calls.length > 0 ? variablesOf(inspection.fn) : [], new Set<Variable>()];
      for (const call of calls) new Landing(inspection, call).check(candidates, reported);
    },
  },
});
