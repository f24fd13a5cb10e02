/** The IR as text, for tests and for debugging. */
import { spellType } from "../frontend/type-spelling";
import type { Access, Constant, Instruction, IrFunction, Local, Operand, StringData, Terminator } from "./ir";
import { NO_REGISTER } from "./ir";
import { constantOf } from "./operand";
import { targetOf } from "./steps";

export function printFunction(fn: IrFunction): string {
  const lines = [`${fn.ref.name}(${fn.parameters.map((local) => printLocal(fn, local)).join(", ")})`];
  for (const { index, instructions, terminator } of fn.blocks) {
    lines.push(`B${index}:`);
    for (const step of [...instructions, terminator]) lines.push(`  ${printStep(fn, step)}`);
  }
  return `${lines.join("\n")}\n`;
}

export function printStep(fn: IrFunction, step: Instruction | Terminator): string {
  const show = (operand: Operand) => printOperand(fn, operand);
  const place = ({ address, offset, field }: Access) =>
    `[${show(address)}${displacement(offset)}]${field?.bits ? `:${field.bits.start}:${field.bits.width}` : ""}`;
  const computes = (instruction: Instruction, text: string) =>
    targetOf(instruction) === NO_REGISTER ? text : `${show(targetOf(instruction))} = ${text}`;
  switch (step.op) {
    case "declare":
      return `declare ${printLocal(fn, step.local)}${step.size === undefined ? "" : `, size ${show(step.size)}`}`;
    case "bound":
      return `bound ${show(step.value)}`;
    case "end-scope":
      return `end-scope ${step.locals.map((local) => printLocal(fn, local)).join(", ")}`;
    case "move":
      return computes(step, show(step.value));
    case "address":
      return computes(step, `&${printLocal(fn, step.local)}`);
    case "offset": {
      const index = step.index === undefined ? "" : ` + ${show(step.index)} * ${step.scale}`;
      return computes(step, `offset ${show(step.base)}${index}${displacement(step.offset)}`);
    }
    case "load":
      return computes(step, `load ${spellType(step.type)} ${place(step)}`);
    case "store":
      return `store ${spellType(step.type)} ${place(step)}, ${show(step.value)}`;
    case "fill": {
      const data = step.data ? `, ${printString(step.data)}` : "";
      return `fill [${show(step.address)}${displacement(step.offset)}], size ${step.size}${data}`;
    }
    case "arithmetic":
    case "compare":
      return computes(step, `${step.operator} ${spellType(step.type)} ${show(step.left)}, ${show(step.right)}`);
    case "cast":
      return computes(step, `(${spellType(step.to)}) ${show(step.value)}`);
    case "call":
      return computes(step, `call ${show(step.callee)}(${step.args.map(({ value }) => show(value)).join(", ")})`);
    case "opaque":
      return computes(step, `${step.clobbers ? "clobber" : "opaque"}(${step.inputs.map(show).join(", ")})`);
    case "jump":
      return `jump B${step.to}`;
    case "branch":
      return `branch ${show(step.condition)} ? B${step.ifTrue} : B${step.ifFalse}`;
    case "switch": {
      const cases = step.cases.map(({ low, high, to }) => `${low}${high === low ? "" : ` ... ${high}`}: B${to}, `);
      return `switch ${show(step.value)} { ${cases.join("")}default: B${step.otherwise} }`;
    }
    case "computed-jump":
      return `jump *${show(step.address)} { ${step.targets.map((target) => `B${target}`).join(", ")} }`;
    case "return":
      return step.value === undefined ? "return" : `return ${show(step.value)}`;
    case "unreachable":
      return "unreachable";
  }
}

export function printOperand(fn: IrFunction, operand: Operand): string {
  const constant = constantOf(fn, operand);
  if (constant) return printConstant(constant);
  const variable = fn.registerLocals[operand];
  return variable ? printLocal(fn, variable) : `%${operand - fn.registerLocals.length}`;
}

/** A name that an earlier local has too, and the lack of one, are made up for by the local's number. */
function printLocal(fn: IrFunction, local: Local): string {
  const isFirst = local.name !== "" && fn.locals.find(({ name }) => name === local.name) === local;
  return isFirst ? local.name : `${local.name}.${local.index}`;
}

function printConstant(constant: Constant): string {
  switch (constant.kind) {
    case "int":
      return String(constant.value);
    case "float":
      if (Object.is(constant.value, -0)) return "-0.0";
      return Number.isInteger(constant.value) ? constant.value.toFixed(1) : String(constant.value);
    case "global":
      return `&${constant.global.name}${displacement(constant.offset)}`;
    case "function":
      return constant.callee.name;
    case "string":
      return printString(constant.data) + displacement(constant.offset);
    case "label":
      return `&&B${constant.block}`;
  }
}

function printString({ units, unitSize }: StringData): string {
  const text = units.map((unit) => String.fromCodePoint(Math.min(unit, 0x10ffff))).join("");
  return (unitSize > 1 ? "L" : "") + JSON.stringify(text);
}

function displacement(offset: number): string {
  return offset === 0 ? "" : offset < 0 ? ` - ${-offset}` : ` + ${offset}`;
}
