/** What a function may write, keep or release. The pass follows no paths, so it always ends and covers them all. */
import { withoutBuiltinPrefix } from "../../engine/config";
import { resolveCall } from "../../engine/execution/callees";
import type { ProgramView } from "../../engine/program-view";
import { ATOMIC, CONST, isScalar, sizeOf, VOLATILE } from "../../frontend/types";
import { directCalls, functionOf } from "../../ir/call-graph";
import { integerOf, unconverted } from "../../ir/definitions";
import { flowOf } from "../../ir/flow";
import {
  type Call,
  type Instruction,
  type IrFunction,
  type Load,
  type Local,
  NO_REGISTER,
  type Offset,
  type Operand,
  type Register,
} from "../../ir/ir";
import { constantOf } from "../../ir/operand";
import type { Catalogue } from "../../models/catalogue";
import type { Model } from "../../models/model";
import { type Effects, ENDLESS, UNKNOWN_SUMMARY } from "../../models/summary";
import { byDeclaration, byModel, bySummary } from "./call-effects";
import { Footprint } from "./footprint";
import { indexRange } from "./index-range";
import { ANYWHERE, AT_START, type Base, include, moved, NOWHERE, type Pointers, type Spread } from "./pointers";

class EffectsPass {
  readonly footprint = new Footprint();
  private readonly registers: (Map<Base, Spread> | undefined)[] = [];

  constructor(
    private readonly fn: IrFunction,
    private readonly program: ProgramView,
    private readonly models: Catalogue,
  ) {
    fn.parameters.forEach((local, index) => {
      const { type, register } = local;
      const given = new Map([[this.footprint.bases.of(index + 1), isScalar(type) ? AT_START : ANYWHERE]]);
      if (type.kind === "float") return;
      if (register !== NO_REGISTER) this.define(register, given);
      else this.footprint.put(this.addressOf(local), given);
    });
  }

  /** `own` is what its calls of itself are taken to do. */
  run(own: Effects): void {
    const { reachesReturn } = flowOf(this.fn);
    for (const { instructions, terminator, index } of this.fn.blocks) {
      if (!reachesReturn[index]) continue;
      for (const instruction of instructions) this.step(instruction, own);
      if (terminator.op === "return" && terminator.value !== undefined) {
        const result = this.pointers(terminator.value);
        this.footprint.giveBack(result);
        if (!isScalar(this.fn.ref.type.returns)) this.footprint.expose(result);
      }
    }
  }

  private addressOf(local: Local): Pointers {
    return new Map([[this.footprint.bases.of(local), AT_START]]);
  }

  private pointers(operand: Operand): Pointers {
    const constant = constantOf(this.fn, operand);
    if (constant?.kind !== "global") return (!constant && this.registers[operand]) || NOWHERE;
    const { global, offset } = constant;
    if (global.type.qualifiers & CONST) return NOWHERE;
    return new Map([[this.footprint.bases.of(global.key), { low: offset, high: offset, limit: ENDLESS }]]);
  }

  private define(register: Register, pointers: Pointers): void {
    if (register === NO_REGISTER || pointers.size === 0) return;
    if (include((this.registers[register] ??= new Map<Base, Spread>()), pointers)) this.footprint.hasGrown = true;
  }

  /** An address that is a plain number, or came from nowhere that the pass knows, is somewhere else. */
  private target(address: Operand): Pointers {
    const pointers = this.pointers(address);
    return pointers.size > 0 || constantOf(this.fn, address)?.kind !== "int" ? pointers : this.footprint.elsewhere;
  }

  private step(step: Instruction, own: Effects): void {
    const { footprint } = this;
    switch (step.op) {
      case "address":
        return this.define(step.target, this.addressOf(step.local));
      case "move":
        return this.define(step.target, this.pointers(step.value));
      case "cast": {
        const isMadeUp = step.to.kind === "pointer" && step.from.kind !== "pointer";
        if (isMadeUp) this.define(step.target, footprint.elsewhere);
        return this.define(step.target, step.to.kind === "float" ? NOWHERE : this.pointers(step.value));
      }
      case "arithmetic":
        // A distance between pointers leads nowhere, and neither does a number too small for an address.
        if (step.type.kind !== "int" || step.type.size < this.fn.unit.target.pointerSize) return;
        for (const operand of [step.left, step.right])
          this.define(step.target, moved(this.pointers(operand), -ENDLESS, ENDLESS));
        return;
      case "offset":
        return this.define(step.target, this.offset(step));
      case "load":
        return this.define(step.target, this.load(step));
      case "store": {
        const pointers = this.target(step.address);
        footprint.write(pointers, [step.offset, step.offset + (sizeOf(step.type) ?? ENDLESS)]);
        if (step.type.kind === "pointer") footprint.link(pointers, step.offset, this.pointers(step.value));
        return footprint.put(pointers, this.pointers(step.value));
      }
      case "fill":
        return footprint.write(this.target(step.address), [step.offset, step.offset + step.size]);
      case "call":
        return this.define(step.target, this.call(step, own));
      case "opaque":
        footprint.weaken("none");
        footprint.callsUnknown ||= step.clobbers;
        for (const input of step.inputs) footprint.expose(this.pointers(input), step.clobbers);
        return this.define(step.target, footprint.elsewhere);
      case "declare":
      case "bound":
      case "end-scope":
      case "compare":
        return;
    }
  }

  private offset({ base, index, scale, offset, field }: Offset): Pointers {
    const [least, most] = index === undefined ? [0, 0] : indexRange(this.fn, index);
    const ends = [least, most].map((count) =>
      Math.abs(count) >= ENDLESS ? Math.sign(count * scale) * ENDLESS : offset + count * scale,
    );
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    // A struct may be the start of a larger one, and an array of one element may be meant as flexible.
    const isBounded =
      field && field.type.kind !== "record" && (field.type.kind !== "array" || (field.type.length ?? 0) > 1);
    return moved(this.pointers(base), low, high, isBounded ? sizeOf(field.type) : undefined);
  }

  private load({ address, offset, type }: Load): Pointers {
    const { footprint } = this;
    const pointers = this.target(address);
    footprint.read(pointers);
    if (type.qualifiers & (VOLATILE | ATOMIC)) footprint.weaken("none");
    if (type.kind === "float" || (type.kind === "int" && type.size < this.fn.unit.target.intSize)) return NOWHERE;
    // A number may be a descriptor. Those of deeper objects are not worth forgetting all that lies on the way.
    const isDirect = ([{ root, via }]: [Base, Spread]) => via === undefined && typeof root !== "string";
    return footprint.load(
      type.kind === "int" ? new Map([...pointers].filter(isDirect)) : pointers,
      isScalar(type) ? offset : undefined,
    );
  }

  private call(call: Call, own: Effects): Pointers {
    const { fn, footprint, models } = this;
    const args = call.args.map(({ value }) => this.pointers(value));
    const constantAt = (position: number) => {
      const argument = call.args[position - 1];
      const value = argument && integerOf(fn, unconverted(fn, argument.value));
      return value === undefined ? undefined : Number(value);
    };
    const given = { call, args, constantAt };
    const direct = functionOf(fn, call.callee);
    if (direct?.key === fn.ref.key)
      return bySummary(footprint, given, own, own === UNKNOWN_SUMMARY.effects ? 0 : fn.parameters.length);
    const { callee, summary } = resolveCall(this.program, fn, call);
    const name = withoutBuiltinPrefix(callee?.name ?? "");
    const named = models.get(name);
    const model =
      named?.source === "settings" || !(summary || (callee?.isStatic && !callee.isSystem)) ? named : undefined;
    const known = model ? model.summary : summary;
    if (known) return bySummary(footprint, given, known.effects, known.parameterCount);
    if (callee?.isSystem && /^(c23_)?va_(start|copy|arg|end)$/.test(name)) return this.variadic(name, args);
    if (model?.isPartial && !isSelfContained(model, models)) byDeclaration(footprint, given, callee);
    return model
      ? byModel(footprint, given, model.isPartial ? { ...model, rest: {} } : model, models)
      : byDeclaration(footprint, given, callee);
  }

  /** A list is taken to hold all the arguments after the last parameter. */
  private variadic(name: string, [list = NOWHERE, other = NOWHERE]: readonly Pointers[]): Pointers {
    const { footprint } = this;
    footprint.weaken("none");
    footprint.write(list, [0, ENDLESS]);
    if (name.endsWith("start"))
      footprint.put(list, new Map([[footprint.bases.of(this.fn.parameters.length + 1), ANYWHERE]]));
    if (name === "va_copy") footprint.put(list, footprint.load(other));
    return name === "va_arg" ? footprint.load(list) : NOWHERE;
  }
}

/** Whether a checker evaluates the whole call, though the row is not the library's. */
function isSelfContained({ result, args, traits }: Model, models: Catalogue): boolean {
  const isHold = args.some(({ resource }) => resource && models.kind(resource.kind)?.form === "hold");
  return isHold || result?.kind === "allocated" || traits?.includes("alloca") === true;
}

export function mayEffectsOf(fn: IrFunction, program: ProgramView, models: Catalogue): Effects {
  const pass = new EffectsPass(fn, program, models);
  const { footprint } = pass;
  const isRecursive = directCalls(fn).some(({ callee }) => callee.key === fn.ref.key);
  let { effects } = footprint;
  for (let round = 0, isStable = false; !isStable; round++) {
    footprint.hasGrown = false;
    pass.run(round < MAX_RECURSIVE_ROUNDS ? effects : UNKNOWN_SUMMARY.effects);
    const before = effects;
    ({ effects } = footprint);
    isStable = !footprint.hasGrown && (!isRecursive || JSON.stringify(before) === JSON.stringify(effects));
  }
  return effects;
}

/** A function that passes itself a pointer further on would move its own writes for ever. */
const MAX_RECURSIVE_ROUNDS = 12;
