/** The results of the library's functions on numbers and characters. */
import type { Term } from "../../engine/solver/terms";
import { roundFloat } from "../../engine/values/floats";
import { FloatValue, isTerm, type Value } from "../../engine/values/value";
import { fromBig, intKind, wrap } from "../../support/int";
import type { LibraryCall } from "./call";

/** `abs`. The least integer has no absolute value, so it is taken not to occur. */
export function magnitude(call: LibraryCall): Value | undefined {
  const { path } = call;
  const [given, { type }] = [call.term(1), call.event.instruction];
  if (given === undefined || type.kind !== "int") return undefined;
  const kind = type.int;
  const value = path.terms.cast(given, kind);
  const negative = path.compare("lt", value, 0, kind);
  const known = path.truth(negative);
  if (known === false) return value;
  const negating = known ? path : path.fork();
  if (known || negating.assumeRange(value, fromBig(BigInt(kind.min) + 1n), -1)) {
    const negated = negating.compute("sub", 0, value, kind);
    if (known) return negated;
    negating.returns(negated);
  }
  path.assume(negative, false);
  return value;
}

/** A function of floating numbers, computed where they are known. */
export function floating(compute: (...operands: number[]) => number) {
  return ({ args, event }: LibraryCall): Value | undefined => {
    const { type } = event.instruction;
    const operands = args.flatMap(({ value }) => (value instanceof FloatValue ? value.value : []));
    if (operands.length < args.length || type.kind !== "float") return undefined;
    return roundFloat(compute(...operands), type.size);
  };
}

export function swapBytes({ path, args, event }: LibraryCall): Value | undefined {
  const [known, { type }] = [path.constant(args[0]!.value), event.instruction];
  if (known === undefined || type.kind !== "int") return undefined;
  let swapped = 0n;
  for (let byte = 0; byte < type.size; byte++) swapped = (swapped << 8n) | ((BigInt(known) >> BigInt(byte * 8)) & 255n);
  return wrap(fromBig(swapped), type.int);
}

export function toNetworkOrder(call: LibraryCall): Value | undefined {
  return call.path.target.bigEndian ? call.term(1) : swapBytes(call);
}

/**
 * A test of <ctype.h>, as a condition on the character. `members` lists the ASCII ones as pairs of first and last;
 * with `byLocale`, those above 127 may be members too.
 */
export function characterClass(members: string, byLocale: boolean) {
  return (call: LibraryCall): Value | undefined => {
    const { path, event } = call;
    const character = call.term(1);
    if (character === undefined) return undefined;
    const { int } = path.kinds;
    const unsigned = intKind(int.bits, false);
    const among = (low: number, high: number) => {
      const distance = path.compute("sub", path.terms.cast(character, unsigned), low, unsigned);
      return path.compare("le", distance, high - low, unsigned);
    };
    const tests: Term[] = [];
    for (let index = 0; index < members.length; index += 2) {
      tests.push(among(members.charCodeAt(index), members.charCodeAt(index + 1)));
    }
    const isHigh = byLocale ? among(128, 255) : 0;
    const open = tests.filter((test) => path.truth(test) !== false);
    if (path.truth(isHigh) === false && open.length <= 1) return open[0] ?? 0;
    // A union of ranges is beyond one condition. What is kept is that `EOF`, 0 and the like are no members.
    const first = among(members.charCodeAt(0), byLocale ? 255 : members.charCodeAt(members.length - 1));
    const answer = path.derived(members, [character], event.instruction.type, { min: 0, max: 1 });
    return isTerm(answer) ? path.compute("and", answer, first, int) : answer;
  };
}

/** `toupper` and `tolower` of a known ASCII character. */
export function changeCase(to: "toUpperCase" | "toLowerCase") {
  return (call: LibraryCall): Value | undefined => {
    const code = call.path.constant(call.arg(1).value);
    if (typeof code !== "number" || code > 127) return undefined;
    return code < 0 ? code : String.fromCharCode(code)[to]().charCodeAt(0);
  };
}
