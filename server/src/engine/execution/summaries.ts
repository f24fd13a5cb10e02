/** What is known of a callee without following it. */
import type { Call, FunctionRef, IrFunction, Operand, Program } from "../../ir/ir";
import { constantOf } from "../../ir/operand";
import { withoutBuiltinPrefix } from "../config";
import type { ProgramView, Summary } from "../program-view";
import { type Code, codeOf } from "../state/code";

/** How many calls deep a summary looks. */
const MAX_DEPTH = 3;

/** They end the program whether or not their declaration says so. */
// prettier-ignore
const EXITS = new Set([
  "exit", "_exit", "_Exit", "quick_exit", "abort", "longjmp", "_longjmp", "siglongjmp", "pthread_exit", "thrd_exit",
  "__assert_fail", "__assert_rtn", "__assert_func", "__assert", "_assert", "_wassert", "unreachable", "trap",
]);

const UNKNOWN: Summary = { neverReturns: false, writesMemory: true };

export function hasAttribute({ attributes }: FunctionRef, name: string): boolean {
  return attributes.some((attribute) => attribute.name === name);
}

export function isDeclaredFinal(callee: FunctionRef): boolean {
  return callee.type.noreturn || hasAttribute(callee, "noreturn") || hasAttribute(callee, "analyzer_noreturn");
}

export function isKnownExit(callee: FunctionRef): boolean {
  return !callee.isStatic && EXITS.has(withoutBuiltinPrefix(callee.name));
}

/** For one run alone: a summary is cut off at a depth, so it depends on where the run first asked. */
export function viewOf(program: Program): ProgramView {
  const known = new Map<IrFunction, Summary>();
  return {
    definition: (callee) => program.definition(callee),
    summaryOf: (fn) => summaryOf(program, known, fn, 0),
    global: (variable) => program.global(variable),
  };
}

function summaryOf(program: Program, known: Map<IrFunction, Summary>, fn: IrFunction, depth: number): Summary {
  let summary = known.get(fn);
  if (summary) return summary;
  if (depth > MAX_DEPTH) return UNKNOWN;
  known.set(fn, UNKNOWN);
  const ofCall = ({ callee }: Call): Summary => {
    const constant = constantOf(fn, callee);
    if (constant?.kind !== "function") return UNKNOWN;
    const ref = constant.callee;
    if (isDeclaredFinal(ref)) return { neverReturns: true, writesMemory: false };
    const body = program.definition(ref);
    if (body) return summaryOf(program, known, body, depth + 1);
    return { neverReturns: isKnownExit(ref), writesMemory: !hasAttribute(ref, "pure") && !hasAttribute(ref, "const") };
  };
  const { stores, calls, unavoidable, returns } = effectsOf(fn);
  summary = {
    neverReturns: !returns || (unavoidable !== undefined && ofCall(unavoidable).neverReturns),
    writesMemory: stores || calls.some((call) => ofCall(call).writesMemory),
  };
  known.set(fn, summary);
  return summary;
}

/** What a function does by itself. */
interface Effects {
  readonly stores: boolean;
  readonly returns: boolean;
  readonly calls: readonly Call[];
  /** The last of the calls that every path to a return makes. */
  readonly unavoidable: Call | undefined;
}

const effects = new WeakMap<IrFunction, Effects>();

function effectsOf(fn: IrFunction): Effects {
  let found = effects.get(fn);
  if (found) return found;
  const code = codeOf(fn);
  const calls: Call[] = [];
  let stores = false;
  for (const { instructions } of fn.blocks) {
    for (const instruction of instructions) {
      if (instruction.op === "call") calls.push(instruction);
      else if (instruction.op === "store") stores ||= !isLocalAddress(code, instruction.address);
      else if (instruction.op === "opaque") stores ||= instruction.clobbers;
    }
  }
  const { reachesReturn, postDominator } = code.flow;
  let last: Call | undefined;
  for (let block = reachesReturn[0] ? 0 : -1; block >= 0; block = postDominator[block]!) {
    for (const instruction of fn.blocks[block]!.instructions) if (instruction.op === "call") last = instruction;
  }
  effects.set(fn, (found = { stores, returns: reachesReturn[0]!, calls, unavoidable: last }));
  return found;
}

function isLocalAddress(code: Code, address: Operand): boolean {
  const definition = code.definitions[address];
  return definition?.op === "offset" ? isLocalAddress(code, definition.base) : definition?.op === "address";
}
