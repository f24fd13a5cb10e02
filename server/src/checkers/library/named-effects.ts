/** The code of the effects that rows name. */
import type { Term } from "../../engine/solver/terms";
import { HANDLE, type Value } from "../../engine/values/value";
import type { Effect } from "../../models/behaviours";
import {
  appendAtMost,
  appendString,
  copyMemory,
  copyPadded,
  copyString,
  fillMemory,
  placeTruncated,
} from "../strings/copying";
import { printToBuffer, storeCounts } from "../strings/printing";
import { scan } from "../strings/scanning";
import {
  boundedLength,
  compare,
  findCharacter,
  findText,
  measure,
  nextToken,
  separate,
  span,
  unknownMatch,
} from "../strings/searching";
import { changeCase, characterClass, floating, magnitude, swapBytes, toNetworkOrder } from "./arithmetic";
import type { LibraryCall } from "./call";
import { readMessage, readVector } from "./vectors";
import { writeArguments } from "./writes";

/** The number that a known text spells in decimal. */
function decimal(call: LibraryCall): Value | undefined {
  const digits = /^\s*[-+]?\d{1,9}(?!\d)/.exec(call.text(1) ?? "");
  return digits ? Number(digits[0]) + 0 : undefined;
}

/** `strtol` and its kin leave in their second argument a pointer that is never null. */
function parseNumber(call: LibraryCall): void {
  const { path } = call;
  const [end, { type }] = [call.place(2), call.arg(2)];
  if (!end || type.kind !== "pointer" || type.pointee.kind !== "pointer") return writeArguments(call);
  path.write(end, type.pointee, path.fresh(type.pointee, { min: 1, flags: call.inputFlags() }));
}

const STANDARD_STREAMS = /^\(?&?_*std(in|out|err)p?\)?$/;

/** The standard streams are open from the start, so they have descriptors. */
function standardDescriptor({ path, args }: LibraryCall): Value | undefined {
  const stream = STANDARD_STREAMS.exec(path.spell(args[0]) ?? "")?.[1];
  return stream === undefined ? undefined : ["in", "out", "err"].indexOf(stream);
}

/** Writes two new descriptors through the argument that receives them, and gives the call's result. */
function openPair(call: LibraryCall): Value | undefined {
  const { path, event, model } = call;
  const at = call.place(model.args.findIndex(({ resource }) => resource?.action === "receive") + 1);
  const { int } = path.kinds;
  if (!at) return undefined;
  const failing = event.instruction.result === "used" ? path.fork() : undefined;
  failing?.overwrite(at, int.bits / 4);
  failing?.returns(-1);
  for (const offset of [at.offset, at.offset + int.bits / 8]) {
    path.writeInt({ ...at, offset }, int, path.freshInt(int, { min: 0, flags: HANDLE }));
  }
  return 0;
}

type Code = (call: LibraryCall) => Value | void;

/** For an effect whose function returns its first argument. */
const only =
  (effect: (call: LibraryCall) => unknown): Code =>
  (call) =>
    void effect(call);

/** For one whose function returns the end of what it wrote. */
const toEnd =
  (effect: (call: LibraryCall) => Term | undefined): Code =>
  (call) => {
    const count = effect(call);
    return count === undefined ? undefined : call.advanced(1, count);
  };

const EFFECTS: Readonly<Record<Effect & string, Code>> = {
  copyMemory,
  copyMemoryToEnd: toEnd((call) => (copyMemory(call), call.size(3))),
  copyMemoryBackward: (call) => copyMemory(call, 2, 1),
  fillMemory: (call) => fillMemory(call, call.term(2), call.size(3)),
  zeroMemory: (call) => fillMemory(call, 0, call.size(2)),
  copyString: only(copyString),
  copyStringToEnd: toEnd(copyString),
  copyPadded: only(copyPadded),
  copyPaddedToEnd: toEnd(copyPadded),
  copyTruncated: (call) => placeTruncated(call, 0),
  appendString: only(appendString),
  appendAtMost: only(appendAtMost),
  appendTruncated: (call) => placeTruncated(call, call.length(1)),
  measure,
  measureAtMost: boundedLength,
  compareMemory: (call) => compare(call, { limit: 3, isMemory: true }),
  compareStrings: (call) => compare(call, {}),
  compareAtMost: (call) => compare(call, { limit: 3 }),
  compareFolded: (call) => compare(call, { ignoresCase: true }),
  compareFoldedAtMost: (call) => compare(call, { limit: 3, ignoresCase: true }),
  findFirst: (call) => findCharacter(call, "start"),
  findLast: (call) => findCharacter(call, "end"),
  findText,
  findSomething: unknownMatch,
  spanOf: (call) => span(call, true),
  spanWithout: (call) => span(call, false),
  nextToken,
  separate,
  storeCounts,
  printToBuffer: (call) => printToBuffer(call),
  printToSized: (call) => printToBuffer(call, call.size(2)),
  scan,
  parseDecimal: decimal,
  parseNumber,
  standardDescriptor,
  openPair,
  readVector,
  readMessage,
  magnitude,
  swapBytes,
  toNetworkOrder,
  toUpperCase: changeCase("toUpperCase"),
  toLowerCase: changeCase("toLowerCase"),
  absolute: floating(Math.abs),
  squareRoot: floating(Math.sqrt),
  floor: floating(Math.floor),
  ceiling: floating(Math.ceil),
  truncate: floating(Math.trunc),
  round: floating((x) => Math.sign(x) * Math.round(Math.abs(x))),
  remainder: floating((x, y) => x % y),
};

/** What it returns, if anything, takes the place of the model's result. */
export function runEffect(call: LibraryCall, effect: Effect): Value | void {
  return typeof effect === "string" ? EFFECTS[effect](call) : characterClass(effect.members, effect.byLocale)(call);
}
