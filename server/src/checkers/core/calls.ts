import { type CallEvent, defineChecker } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { Aggregate, type Expression, UNDEFINED } from "../../engine/values/value";
import { CONST, sizeOf } from "../../frontend/types";
import { ordinal, plural } from "../wording";
import { unsetMembers } from "./members";

const flag = (value: boolean, summary: string) => ({ type: "boolean", default: value, summary }) as const;

function calleeName(path: Path, { callee, pointer }: CallEvent): string {
  return callee ? `\`${callee.name}\`` : path.describe(pointer, "the function");
}

/** `isOn` is whether to say so; the path ends either way. */
function stop(path: Path, isOn: boolean, ...report: Parameters<Path["fail"]>): void {
  if (isOn) path.fail(...report);
  else path.end();
}

function checkPointer(path: Path, { pointer }: CallEvent, isOn: boolean): void {
  const isUndefined = pointer.value === UNDEFINED;
  if (!isUndefined && !path.mustBeZero(pointer)) return path.assumeNonZero(pointer);
  const state = isUndefined ? "uninitialized" : "null";
  stop(path, isOn, `${path.describe(pointer, "A function pointer")} is ${state} when it is called`, {
    title: `Call through ${isUndefined ? "an" : "a"} ${state} pointer`,
    cwe: isUndefined ? 457 : 476,
    track: pointer,
  });
}

function checkCount(path: Path, call: CallEvent, isOn: boolean): void {
  const needed =
    (call.isDefined ? call.summary?.parameterCount : undefined) ?? call.callee?.type.parameters.length ?? 0;
  if (call.args.length >= needed || (!call.isDefined && call.callee?.isSystem)) return;
  const message = `${calleeName(path, call)} takes ${plural(needed, "argument")}, but is called with ${call.args.length}`;
  stop(path, isOn, message, { title: "Too few arguments", cwe: 685 });
}

function checkArgument(path: Path, call: CallEvent, argument: Expression, index: number, isOn: boolean): void {
  const { value, type, site } = argument;
  // A callee that is followed shows which members it really uses.
  const unset = value instanceof Aggregate && !call.isDefined ? unsetMembers(type, value) : undefined;
  if (value !== UNDEFINED && !unset?.length) return;
  const name = path.describe(argument, `The ${ordinal(index + 1)} argument`);
  const fault = unset ? `has the uninitialized member \`${unset[0]!.path}\`` : "is uninitialized";
  stop(path, isOn, `${name} ${fault} when it is passed to ${calleeName(path, call)}`, {
    title: "Uninitialized argument",
    site,
    track: argument,
  });
}

/** A callee can only read what a pointer to const leads to. */
function checkPointee(path: Path, call: CallEvent, argument: Expression, index: number, needsAll: boolean): void {
  const parameter = call.instruction.calleeType.parameters[index];
  if (parameter?.kind !== "pointer" || !(parameter.pointee.qualifiers & CONST)) return;
  const at = path.locate(argument.value);
  const size = sizeOf(parameter.pointee);
  if (!at || !size) return;
  const { pointee } = parameter;
  const value = pointee.kind === "record" ? path.read(at, pointee) : undefined;
  const isUnset =
    value instanceof Aggregate
      ? needsAll
        ? unsetMembers(pointee, value).length > 0
        : value.cells.every(({ source }) => source === UNDEFINED)
      : path.firstUndefined(at, size) === 0;
  if (!isUnset) return;
  const name = path.describe(argument, `The ${ordinal(index + 1)} argument`);
  path.fail(`${name} points to uninitialized memory, which ${calleeName(path, call)} can only read`, {
    title: "Uninitialized argument",
    site: argument.site,
    memory: { at, size },
  });
}

export const callAndMessage = defineChecker({
  name: "core.CallAndMessage",
  summary: "A call goes through a null or uninitialized pointer, passes an uninitialized value, or lacks arguments.",
  cwe: 457,
  cert: ["EXP33-C", "EXP34-C", "EXP37-C"],
  severity: "high",
  profiles: ["default", "security"],
  models: true,
  options: {
    FunctionPointer: flag(true, "Report a call through a null or uninitialized pointer."),
    ParameterCount: flag(true, "Report a call with fewer arguments than the function has parameters."),
    ArgInitializedness: flag(true, "Report an uninitialized argument."),
    ArgPointeeInitializedness: flag(false, "Report a pointer to const that leads to uninitialized memory."),
    ArgPointeeInitializednessComplete: flag(false, "There, a struct is uninitialized if any one member is."),
  },
  example: {
    faulty: "void show(int);\n\nvoid run(int ready) {\n  int n;\n  if (ready) n = 1;\n  show(n);\n}\n",
    repaired: "void show(int);\n\nvoid run(int ready) {\n  int n = 0;\n  if (ready) n = 1;\n  show(n);\n}\n",
  },
  on(settings) {
    const isOn = (name: string): boolean => settings.option(callAndMessage, name) === true;
    const [pointers, counts, values] = [isOn("FunctionPointer"), isOn("ParameterCount"), isOn("ArgInitializedness")];
    const [pointees, needsAll] = [isOn("ArgPointeeInitializedness"), isOn("ArgPointeeInitializednessComplete")];
    return {
      beforeCall(path, call) {
        const isKnown = path.locate(call.pointer.value)?.object.storage.kind === "function";
        if (isKnown) checkCount(path, call, counts);
        else checkPointer(path, call, pointers);
        // The second argument of `va_start` only names a parameter, and `__builtin_constant_p` evaluates nothing.
        if (call.name === "va_start" || call.name === "constant_p") return;
        for (let i = 0; i < call.args.length && !path.hasFinished; i++) {
          checkArgument(path, call, call.args[i]!, i, values);
          if (pointees && !path.hasFinished) checkPointee(path, call, call.args[i]!, i, needsAll);
        }
      },
    };
  },
});
