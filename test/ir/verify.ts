import { flowOf } from "../../server/src/ir/flow";
import { forEachOperand, successorsOf, targetOf } from "../../server/src/ir/steps";
import { printStep } from "../../server/src/ir/print";

const width = (type) => (type.kind === "int" || type.kind === "pointer" ? type.size : type.kind);

/** The type of the value that an instruction computes. */
function resultType(step) {
  if (step.op === "cast") return step.to;
  if (step.op === "compare") return step.resultType;
  if (step.op === "address") return undefined;
  return step.type;
}

/** The operands whose types an instruction states. */
function typedOperands(step) {
  switch (step.op) {
    case "move":
    case "store":
    case "bound":
    case "switch":
      return [[step.value, step.type]];
    case "arithmetic":
    case "compare":
      return [
        [step.left, step.type],
        [step.right, step.rightType ?? step.type],
      ];
    case "cast":
      return [[step.value, step.from]];
    case "branch":
      return [[step.condition, step.type]];
    case "offset":
      return step.index === undefined ? [] : [[step.index, step.indexType]];
    case "call":
      return step.args.map(({ value, type }) => [value, type]);
    default:
      return [];
  }
}

/** The promises of ir.ts that a function breaks. */
export function faultsOf(fn) {
  const faults = [];
  const flow = flowOf(fn);
  const variables = fn.registerLocals.length;
  const ids = new Set();
  const writers = new Map();
  const fault = (text, step?) => faults.push(`${fn.ref.name}: ${text}${step ? ` in ${printStep(fn, step)}` : ""}`);

  fn.registerLocals.forEach((local, register) => local.register === register || fault(`${local.name} is misplaced`));
  fn.locals.forEach((local, index) => local.index === index || fault(`${local.name} is misnumbered`));
  if (flow.predecessors[0].length > 0) fault("the entry has a predecessor");
  if (flow.liveIn[0].some((register) => register >= variables)) fault("a temporary is read before it is written");
  for (const step of fn.blocks.flatMap((block) => block.instructions)) {
    const target = targetOf(step);
    if (target >= fn.registerCount) fault("no such register", step);
    if (target >= 0 && target < variables && !["move", "declare"].includes(step.op)) fault("not a move", step);
    if (target >= variables && writers.has(target) && step.op !== "move") fault("a second write", step);
    if (target >= variables) writers.set(target, step);
    if (step.op === "address" && step.local.register >= 0) fault("the address of a register", step);
  }

  fn.blocks.forEach(({ index, instructions, terminator }, place) => {
    if (index !== place || (index > 0 && flow.dominator[index] < 0)) fault(`B${index} is misplaced or unreachable`);
    if (successorsOf(terminator).some((to) => !fn.blocks[to])) fault("no such block", terminator);
    for (const step of [...instructions, terminator]) {
      if (ids.has(step.id) || step.id >= fn.instructionCount) fault("a bad id", step);
      ids.add(step.id);
      if (step.site.first < fn.site.first || step.site.last > fn.site.last) fault("a site outside", step);
      forEachOperand(step, (operand) => {
        if (operand < 0 ? !fn.constants[~operand] : !(operand < fn.registerCount)) fault("no such operand");
      });
      for (const [operand, type] of typedOperands(step)) {
        const constant = operand < 0 ? fn.constants[~operand] : undefined;
        const actual = constant ? undefined : (fn.registerLocals[operand]?.type ?? resultType(writers.get(operand)));
        const fits =
          constant?.kind === "int"
            ? type.int && constant.value >= type.int.min && constant.value <= type.int.max
            : constant?.kind === "float"
              ? type.kind === "float"
              : !actual || (width(actual) === width(type) && actual.int === type.int);
        if (!fits) fault("an operand of another type", step);
      }
    }
  });
  return faults;
}
