import type { Instruction, Terminator } from "../../ir/ir";
import { goTo } from "../exploration/loops";
import type { Frame } from "../state/frame";
import type { State } from "../state/state";
import { executeBranch, executeComputedJump, executeSwitch } from "./branches";
import { executeCall, executeReturn } from "./calls";
import {
  executeArithmetic,
  executeCast,
  executeCompare,
  executeDeclare,
  executeEndScope,
  executeFill,
  executeLoad,
  executeMove,
  executeOffset,
  executeOpaque,
  executeStore,
  produce,
} from "./instructions";
import { notify } from "./notify";

/** Runs a path to the end of its block, or until it enters a callee or ends. */
export function runBlock(state: State): void {
  const { frame, run } = state;
  const { instructions, terminator } = frame.fn.blocks[state.block]!;
  const watchers = run.engine.hooks.instruction;
  let steps = 0;
  for (let isLast = false; !isLast && state.isAlive && state.frame === frame; steps++) {
    isLast = ++state.index >= instructions.length;
    const instruction = isLast ? terminator : instructions[state.index]!;
    state.instruction = instruction;
    state.made = 0;
    if (watchers.length === 0 || notify(state, watchers, instruction)) execute(state, instruction);
  }
  run.statistics.steps += steps;
  if (frame.fn.unit !== run.analysis.fn.unit) run.foreignSteps += steps;
  for (let inner: Frame | undefined = frame; inner; inner = inner.parent) inner.callee.steps += steps;
}

function execute(state: State, instruction: Instruction | Terminator): void {
  switch (instruction.op) {
    case "load":
      return executeLoad(state, instruction);
    case "move":
      return executeMove(state, instruction);
    case "branch":
      return executeBranch(state, instruction);
    case "compare":
      return executeCompare(state, instruction);
    case "cast":
      return executeCast(state, instruction);
    case "jump":
      state.record();
      return goTo(state, instruction.to);
    case "offset":
      return executeOffset(state, instruction);
    case "arithmetic":
      return executeArithmetic(state, instruction);
    case "store":
      return executeStore(state, instruction);
    case "call":
      return executeCall(state, instruction);
    case "declare":
      return executeDeclare(state, instruction);
    case "end-scope":
      return executeEndScope(state, instruction);
    case "return":
      return executeReturn(state, instruction);
    case "address":
      return produce(state, instruction.target, state.frame.objectOf(instruction.local).address);
    case "fill":
      return executeFill(state, instruction);
    case "switch":
      return executeSwitch(state, instruction);
    case "opaque":
      return executeOpaque(state, instruction);
    case "bound": {
      const operand = state.expression(instruction.value, instruction.type, instruction.site);
      if (notify(state, state.run.engine.hooks.bound, { instruction, operand })) state.record(operand.value);
      return;
    }
    case "computed-jump":
      return executeComputedJump(state, instruction);
    case "unreachable":
      return state.finish("exited");
  }
}
