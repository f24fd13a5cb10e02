/** The sentences of a path's steps. */
import { spellShort } from "../../engine/api/sites";
import type { Constraints } from "../../engine/solver/terms";
import type { Frame } from "../../engine/state/frame";
import { operatorSymbol, showValue } from "../../engine/values/show";
import { FloatValue, UNDEFINED, type Value } from "../../engine/values/value";
import { type CType, isScalar } from "../../frontend/types";
import type { Branch, Load, Move, Operand, Site, Store, Switch, SwitchCase } from "../../ir/ir";
import { constantOf, isRegister } from "../../ir/operand";
import type { CompareOp } from "../../support/int";
import { type Node, sourceOf } from "./history";

const NEGATED: Record<CompareOp, CompareOp> = { eq: "ne", ne: "eq", lt: "ge", ge: "lt", gt: "le", le: "gt" };

export type KnownValue = readonly [name: string, value: string];

export interface Sentence {
  readonly message: string;
  readonly values?: readonly KnownValue[];
}

export function quoted({ fn }: Frame, site: Site | undefined): string | undefined {
  const text = spellShort(fn.unit, site);
  return text === undefined ? undefined : `\`${text}\``;
}

export function knownValue(
  name: string | undefined,
  value: Value | undefined,
  type: CType,
  known: Constraints,
): KnownValue[] {
  const shown =
    name && value !== undefined && !/^[-\d'"]|^NULL$/.test(name) ? showValue(value, type, known) : undefined;
  return shown === undefined || shown === name ? [] : [[name!, shown]];
}

/** A value that the code, and not a later assumption, made what it is. */
export function literal(value: Value | undefined, type: CType): string | undefined {
  if (value instanceof FloatValue) return String(value.value);
  if (value === undefined || typeof value === "object") return undefined;
  return type.kind !== "pointer" ? String(value) : value === 0 ? "null" : `0x${value.toString(16)}`;
}

export function calleeName(node: Node): string | undefined {
  const name = node.detail("call")?.callee?.name ?? node.detail("leave")?.callee.fn.ref.name;
  return name?.replace(/^__builtin_/, "");
}

export function assignment(node: Node, write: Move | Store, known: Constraints): Sentence | undefined {
  const { frame, value } = node.event;
  const name =
    write.op === "move"
      ? frame.fn.registerLocals[write.target]?.name
      : (spellShort(frame.fn.unit, write.placeSite) ?? node.event.location?.object.name);
  if (write.write === "internal" || (!name && write.op === "move")) return undefined;
  const subject = name ? `\`${name}\`` : "A value in memory";
  const constant = literal(value, write.type);
  const values = knownValue(name, value, write.type, known);
  if (write.write === "update")
    return { message: constant ? `${subject} becomes ${constant}` : `${subject} is changed`, values };
  const verb = write.write === "initialize" ? "is initialized to" : "is set to";
  const source = sourceOf(node, write.value);
  const callee = source && calleeName(source);
  const origin = callee
    ? `the result of \`${callee}\``
    : isRegister(write.value) || !constant
      ? quoted(frame, write.valueSite)
      : undefined;
  if (origin && constant && source) return { message: `${subject} ${verb} ${origin}, which is ${constant}`, values };
  if (constant ?? origin) return { message: `${subject} ${verb} ${constant ?? origin}`, values };
  return {
    message: `${subject} ${value === UNDEFINED ? "gets an uninitialized value" : write.write === "initialize" ? "is initialized" : "is assigned"}`,
    values,
  };
}

/** A read of a variable of static storage that still holds what the program started with. */
export function initialValue({ event: { frame, location, value } }: Node, load: Load): Sentence | undefined {
  const storage = location?.object.storage;
  const constant = literal(value, load.type);
  if (storage?.kind !== "global" || !storage.facts.neverWritten || !storage.global.name || !constant) return undefined;
  const { line } = storage.global.unit.sources.place(storage.global.site).caret;
  const where = storage.global.unit === frame.fn.unit ? `on line ${line}` : "in another file";
  return {
    message: `${quoted(frame, load.placeSite) ?? "The value"} is ${constant}, as \`${storage.global.name}\` is defined ${where} and never written`,
  };
}

export function declaration(name: string, type: CType): Sentence {
  return { message: `\`${name}\` is declared without ${isScalar(type) ? "a value" : "an initializer"}` };
}

/** In parentheses, if it binds less tightly than a comparison. */
function asOperand(text: string): string {
  let outside = text;
  for (let before = ""; before !== outside;)
    [before, outside] = [outside, outside.replace(/\([^()]*\)|\[[^[\]]*\]|'[^']*'/g, "_")];
  return / ([&|^?<>]|&&|\|\||\S*=) |,/.test(outside) ? `(${text})` : text;
}

function branchClaim(node: Node, branch: Branch, truth: boolean, known: Constraints): Sentence {
  const { frame } = node.event;
  const { unit } = frame.fn;
  const source = node.inputs.get(branch.condition);
  const test = source?.event.instruction;
  if (test?.op === "compare" && test.form === "binary" && !source!.part) {
    const [left, right] = [spellShort(unit, test.leftSite), spellShort(unit, test.rightSite)];
    const operator = truth ? test.operator : NEGATED[test.operator];
    const values = [
      ...knownValue(left, source!.inputs.get(test.left)?.value, test.type, known),
      ...knownValue(right, source!.inputs.get(test.right)?.value, test.type, known),
    ];
    const isNull = (operand: Operand): boolean => {
      const constant = constantOf(frame.fn, operand);
      return test.type.kind === "pointer" && constant?.kind === "int" && constant.value === 0;
    };
    const pointer = isNull(test.right) ? left : isNull(test.left) ? right : undefined;
    if (pointer && (operator === "eq" || operator === "ne"))
      return { message: `\`${pointer}\` is ${operator === "eq" ? "" : "not "}null`, values };
    if (left && right && test.type.kind !== "float")
      return { message: `\`${asOperand(left)} ${operatorSymbol(operator)} ${asOperand(right)}\``, values };
  }
  const text = spellShort(unit, branch.site);
  const callee = source && calleeName(source);
  const subject = text ? `\`${text}\`` : callee ? `the result of \`${callee}\`` : "this condition";
  const isTruth =
    test?.op === "compare" || (branch.type.kind === "int" && branch.type.rank === "bool") || (!text && !callee);
  const state = isTruth ? String(truth) : `${truth ? "not " : ""}${branch.type.kind === "pointer" ? "null" : "0"}`;
  return { message: `${subject} is ${state}`, values: isTruth ? [] : knownValue(text, node.value, branch.type, known) };
}

function caseText(frame: Frame, { site, low }: SwitchCase): string {
  const { sources } = frame.fn.unit;
  const text =
    site.first === site.last && !sources.isFromMacro(site.at)
      ? `\`${sources.spelling(site.at)}\``
      : quoted(frame, site);
  return text === undefined || text === `\`${low}\`` ? String(low) : text;
}

function switchClaim(node: Node, instruction: Switch): Sentence {
  const { frame } = node.event;
  const { chosen } = node.detail("decision")!;
  const subject = quoted(frame, instruction.site) ?? "the value of the `switch`";
  if (!chosen) return { message: `${subject} matches no case` };
  const named = instruction.type.enumeration?.constants.find(({ value }) => value === chosen.low)?.name;
  const value =
    chosen.low !== chosen.high
      ? `between ${chosen.low} and ${chosen.high}`
      : named
        ? `\`${named}\``
        : caseText(frame, chosen);
  return { message: `${subject} is ${value}` };
}

/** `known` is what the path knew once it had decided. */
export function decision(node: Node, known: Constraints): Sentence {
  const { instruction, frame } = node.event;
  const { to, assumed } = node.detail("decision")!;
  const claim =
    instruction.op === "branch"
      ? branchClaim(node, instruction, to === instruction.ifTrue, known)
      : instruction.op === "switch"
        ? switchClaim(node, instruction)
        : { message: "the jump goes to the label below" };
  const loop =
    instruction.op === "branch" && instruction.form === "loop" ? frame.code.flow.innermostLoop[node.block] : undefined;
  const outcome = loop && !loop.contains(to) ? ", so the loop ends" : "";
  return { ...claim, message: `${assumed ? "Assuming" : "Here"} ${claim.message}${outcome}` };
}
