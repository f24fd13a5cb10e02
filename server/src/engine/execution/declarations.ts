/** What a callee's declaration, or its standard name, says of it. */
import type { FunctionRef } from "../../ir/ir";
import { withoutBuiltinPrefix } from "../config";

/** They end the program whether or not their declaration says so. */
// prettier-ignore
const EXITS = new Set([
  "exit", "_exit", "_Exit", "quick_exit", "abort", "longjmp", "_longjmp", "siglongjmp", "pthread_exit", "thrd_exit",
  "__assert_fail", "__assert_rtn", "__assert_func", "__assert", "_assert", "_wassert", "unreachable", "trap",
]);

export function hasAttribute({ attributes }: FunctionRef, name: string): boolean {
  return attributes.some((attribute) => attribute.name === name);
}

export function isDeclaredFinal(callee: FunctionRef): boolean {
  return callee.type.noreturn || hasAttribute(callee, "noreturn") || hasAttribute(callee, "analyzer_noreturn");
}

export function isKnownExit(callee: FunctionRef): boolean {
  return !callee.isStatic && EXITS.has(withoutBuiltinPrefix(callee.name));
}
