/** What each instruction reads and writes, and where each terminator leads. */
import { NO_REGISTER, type Instruction, type Operand, type Register, type Terminator } from "./ir";

/** Visits registers and constants alike, in the order of evaluation. */
export function forEachOperand(step: Instruction | Terminator, visit: (operand: Operand) => void): void {
  switch (step.op) {
    case "declare":
      if (step.size !== undefined) visit(step.size);
      return;
    case "bound":
    case "move":
    case "cast":
    case "switch":
      return visit(step.value);
    case "offset":
      visit(step.base);
      if (step.index !== undefined) visit(step.index);
      return;
    case "load":
    case "fill":
    case "computed-jump":
      return visit(step.address);
    case "store":
      visit(step.address);
      return visit(step.value);
    case "arithmetic":
    case "compare":
      visit(step.left);
      return visit(step.right);
    case "call":
      visit(step.callee);
      for (const argument of step.args) visit(argument.value);
      return;
    case "opaque":
      for (const input of step.inputs) visit(input);
      return;
    case "branch":
      return visit(step.condition);
    case "return":
      if (step.value !== undefined) visit(step.value);
      return;
    case "end-scope":
    case "address":
    case "jump":
    case "unreachable":
      return;
  }
}

/** The register that the instruction writes, or NO_REGISTER. A declaration writes its variable's: it undefines it. */
export function targetOf(instruction: Instruction): Register {
  switch (instruction.op) {
    case "declare":
      return instruction.local.register;
    case "bound":
    case "end-scope":
    case "store":
    case "fill":
      return NO_REGISTER;
    default:
      return instruction.target;
  }
}

/** Each block once. */
export function successorsOf(terminator: Terminator): readonly number[] {
  switch (terminator.op) {
    case "jump":
      return [terminator.to];
    case "branch":
      return terminator.ifTrue === terminator.ifFalse ? [terminator.ifTrue] : [terminator.ifTrue, terminator.ifFalse];
    case "switch":
      return [...new Set(terminator.cases.map(({ to }) => to)).add(terminator.otherwise)];
    case "computed-jump":
      return [...new Set(terminator.targets)];
    case "return":
    case "unreachable":
      return [];
  }
}
