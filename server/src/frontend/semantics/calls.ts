import type { Expression, FunctionSymbol } from "../ast";
import type { Span } from "../source-map";
import { spellType } from "../type-spelling";
import type { CType, FunctionType } from "../types";
import { compatibleUnqualified } from "./compatibility";
import { convertAsAssigned, decay, isConvertible, promoteArgument } from "./conversions";
import { requireComplete } from "./operators";
import { fail } from "./source-error";
import type { Symbols } from "./symbols";
import { complexOf, functionOf, type TargetTypes, unqualified, VOID } from "./target-types";

const LIST_OPERATION = /^__builtin_(c23_|ms_)?va_(start|end|copy)$/;
/** Builtins that take each argument in its own type. */
const UNPROMOTED = /_overflow(_p)?$|^__builtin_[a-z]+g$/;
const LIKE_FIRST_ARGUMENT =
  /^__builtin_(align_up|align_down|speculation_safe_value|assoc_barrier|shuffle|elementwise_\w+|rotate(left|right)\d+|stdc_(bit_floor|bit_ceil|rotate_\w+))$/;

export function call(
  types: TargetTypes,
  symbols: Symbols,
  target: Expression,
  written: readonly Expression[],
  span: Span,
): Expression {
  const { first, last, at } = span;
  const builtin = target.kind === "function" && target.symbol.isBuiltin ? target.symbol : undefined;
  const generic = builtin && !builtin.type.prototyped ? genericType(types, builtin, written, span) : undefined;
  const guessed =
    target.kind === "function" && symbols.isUndeclared(target.symbol) && !builtin ? target.symbol.type : undefined;
  const own = guessed && !accepts(types, guessed, written) ? functionOf(guessed.returns, [], false, false) : generic;
  const callee = decay(types, own ? { ...target, type: own } : target);
  const type = callee.type.kind === "pointer" ? callee.type.pointee : callee.type;
  if (type.kind !== "function") fail(`A value of type '${spellType(target.type)}' cannot be called`, target);
  const { parameters, returns } = type;
  if (
    type.prototyped &&
    (written.length < parameters.length || (written.length > parameters.length && !type.variadic))
  ) {
    const wanted = `${type.variadic ? "at least " : ""}${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
    fail(`This function takes ${wanted}, but is given ${written.length}`, span);
  }
  requireComplete(returns, span);
  const isListOperation = builtin !== undefined && LIST_OPERATION.test(builtin.name);
  if (isListOperation && written.length < (builtin.name.endsWith("copy") ? 2 : 1)) fail("An argument is missing", span);
  const args = written.map((argument, index) => {
    const parameter = parameters[index];
    if (isListOperation) return argument;
    if (!parameter)
      return builtin && UNPROMOTED.test(builtin.name) ? decay(types, argument) : promoteArgument(types, argument);
    requireComplete(parameter, argument);
    const isTransparent = parameter.kind === "record" && symbols.transparentUnions.has(parameter.record);
    return convertAsAssigned(
      types,
      argument,
      isTransparent ? acceptingMember(parameter, decay(types, argument).type) : parameter,
    );
  });
  return { kind: "call", type: returns, first, last, at, callee, args };
}

/** Old code may call a function of its own by a name that the library has too, before declaring it. */
function accepts(types: TargetTypes, { parameters, variadic }: FunctionType, args: readonly Expression[]): boolean {
  if (variadic ? args.length < parameters.length : args.length !== parameters.length) return false;
  return parameters.every((parameter, index) => isConvertible(decay(types, args[index]!).type, parameter));
}

/** A transparent union is passed as whichever member takes the argument. */
function acceptingMember(union: CType & { kind: "record" }, given: CType): CType {
  const members = union.record.fields.map(({ type }) => type);
  return (
    members.find((type) => compatibleUnqualified(type, given)) ??
    members.find((type) => isConvertible(given, type)) ??
    union
  );
}

/** The type that a type-generic builtin has at one call. */
function genericType(
  types: TargetTypes,
  { name }: FunctionSymbol,
  args: readonly Expression[],
  span: Span,
): FunctionType | undefined {
  const given = args.map((argument) => unqualified(decay(types, argument).type));
  const [head] = given;
  if (!head) return undefined;
  if (LIKE_FIRST_ARGUMENT.test(name)) return functionOf(head, given, false, true);
  if (name === "__builtin_complex" && head.kind === "float")
    return functionOf(complexOf(head), [head, head], false, true);
  if (name.startsWith("__builtin_stdc_")) return functionOf(types.unsigned, given, false, true);
  const operation = /^__(?:atomic|sync|c11_atomic)_(\w+?)(?:_(?:1|2|4|8|16))?$/.exec(name)?.[1];
  if (operation === undefined) return undefined;
  if (head.kind !== "pointer") fail(`The first argument of '${name}' must be a pointer`, span);
  const value = unqualified(head.pointee);
  const taking = (returns: CType, valueIndexes: readonly number[]) =>
    functionOf(
      returns,
      given.map((type, index) => (valueIndexes.includes(index) ? value : type)),
      false,
      true,
    );
  const byAddress = /^__atomic_(load|store|exchange|compare_exchange)$/.test(name);
  if (operation.startsWith("compare_exchange")) return taking(types.bool, byAddress ? [] : [2]);
  if (operation.endsWith("compare_and_swap")) return taking(operation.startsWith("bool") ? types.bool : value, [1, 2]);
  if (byAddress || operation === "lock_release") return taking(VOID, []);
  if (operation.startsWith("load")) return taking(value, []);
  if (operation.startsWith("store") || operation === "init") return taking(VOID, [1]);
  return taking(value, operation.includes("fetch") && value.kind === "pointer" ? [] : [1]);
}
