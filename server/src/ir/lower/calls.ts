import type { Expression } from "../../frontend/ast";
import type { FunctionType, PointerType } from "../../frontend/types";
import { NO_REGISTER, type Argument, type Call, type Operand } from "../ir";
import { asWritten, calleeNameOf, listArgumentCount } from "../syntax";
import { UNNUMBERED } from "./builder";
import type { Lowering, Node } from "./context";
import { addressOf } from "./places";

const NEVER_RETURN = new Set(["__builtin_unreachable", "__builtin_trap"]);

export function emitCall({ builder }: Lowering, call: Omit<Call, "op" | "id">): Operand {
  const { site, target, callee, calleeType, args, type, result, isCleanup, calleeSite } = call;
  builder.emit({
    op: "call",
    id: UNNUMBERED,
    site,
    target,
    callee,
    calleeType,
    args,
    type,
    result,
    isCleanup,
    calleeSite,
  });
  const constant = builder.constantOf(callee);
  const ref = constant?.kind === "function" ? constant.callee : undefined;
  const isFinal = ref && (NEVER_RETURN.has(ref.name) || ref.attributes.some(({ name }) => name === "noreturn"));
  if (isFinal || calleeType.noreturn) builder.leave({ op: "unreachable", id: UNNUMBERED, site });
  return target === NO_REGISTER ? builder.integer(0) : target;
}

/** The first argument of `__builtin_expect`, which stands for the call. The others are evaluated here. */
export function withoutHint(lowering: Lowering, call: Node<"call">): Expression | undefined {
  const name = calleeNameOf(call);
  if (name !== "__builtin_expect" && name !== "__builtin_expect_with_probability") return undefined;
  for (const hint of call.args.slice(1)) lowering.effect(hint);
  return call.args[0];
}

/** Where `va_list` is an array, the argument has decayed to its address already. */
function listArgument(lowering: Lowering, argument: Expression): Argument {
  const list = asWritten(argument);
  const isAddress = list.type.kind === "pointer" && list.type.pointee.kind === "record";
  const type = isAddress ? list.type : lowering.symbols.pointerTo(list.type);
  const value = isAddress ? lowering.value(list) : addressOf(lowering, list, "address");
  return { value, type, writtenType: type, site: list };
}

export function lowerCall(lowering: Lowering, call: Node<"call">, result: Call["result"]): Operand {
  const { builder } = lowering;
  const hinted = withoutHint(lowering, call);
  if (hinted) return lowering.value(hinted);

  const lists = listArgumentCount(call);
  const heldCallee = builder.hold(lowering.value(call.callee), call.callee);
  const held = call.args.map((site, index) => {
    const argument =
      index < lists
        ? listArgument(lowering, site)
        : { value: lowering.value(site), type: site.type, writtenType: asWritten(site).type, site };
    return { argument, value: builder.hold(argument.value, site) };
  });
  const args = held.reverse().map(({ argument, value }) => ({ ...argument, value: builder.release(value) }));
  return emitCall(lowering, {
    site: call,
    callee: builder.release(heldCallee),
    target: call.type.kind === "void" ? NO_REGISTER : builder.temporary(),
    calleeType: (call.callee.type as PointerType).pointee as FunctionType,
    args: args.reverse(),
    type: call.type,
    result,
    isCleanup: false,
    calleeSite: call.callee,
  });
}

export function lowerVaArg(lowering: Lowering, expression: Node<"va-arg">): Operand {
  const { builder, symbols } = lowering;
  const callee = symbols.vaArg;
  return emitCall(lowering, {
    site: expression,
    args: [listArgument(lowering, expression.list)],
    target: builder.temporary(),
    callee: builder.constant({ kind: "function", callee }, callee),
    calleeType: callee.type,
    type: expression.type,
    result: "used",
    isCleanup: false,
    calleeSite: expression,
  });
}
