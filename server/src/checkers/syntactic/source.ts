/** What the checks that follow no path ask of a function's source. */
import type { Range } from "../../../../shared/report";
import type { Inspection } from "../../engine/inspection";
import { type DirectCall, directCalls } from "../../ir/call-graph";
import { unconverted } from "../../ir/definitions";
import type { Call, IrFunction, Operand, Site, StringData } from "../../ir/ir";
import { constantOf } from "../../ir/operand";

/** Callbacks for the calls of library functions, by name. `__builtin_memcpy` and `__memcpy_chk` count as `memcpy`. */
export function onCalls(names: readonly string[], inspect: (inspection: Inspection, call: Call, name: string) => void) {
  return {
    inspectFunction(inspection: Inspection): void {
      for (const { call, name, mayBeLibrary } of namedCalls(inspection.fn)) {
        if (mayBeLibrary && names.includes(name)) inspect(inspection, call, name);
      }
    },
  };
}

/** The same, and for the functions that the settings say are like them. `like` is one of `names`. */
export function onCallsLike(
  names: readonly string[],
  inspect: (inspection: Inspection, call: Call, name: string, like: string) => void,
) {
  return {
    inspectFunction(inspection: Inspection): void {
      for (const { call, callee, name, mayBeLibrary } of namedCalls(inspection.fn)) {
        const written = inspection.settings.models.likeOf(callee.name);
        const like = written === undefined ? mayBeLibrary && name : plainName(written);
        if (like && names.includes(like)) inspect(inspection, call, name, like);
      }
    },
  };
}

const plainName = (name: string) => name.replace(/^__builtin_/, "").replace(/^__(.*)_chk$/, "$1");

const knownCalls = new WeakMap<IrFunction, readonly (DirectCall & { name: string; mayBeLibrary: boolean })[]>();

function namedCalls(fn: IrFunction) {
  let calls = knownCalls.get(fn);
  if (!calls) {
    calls = directCalls(fn).map(({ call, callee }) => ({
      call,
      callee,
      name: plainName(callee.name),
      mayBeLibrary: callee.isSystem || !callee.isStatic,
    }));
    knownCalls.set(fn, calls);
  }
  return calls;
}

/** The rest of the string literal that an operand points into. */
export function literalOf(fn: IrFunction, operand: Operand): StringData | undefined {
  const constant = constantOf(fn, unconverted(fn, operand));
  if (constant?.kind !== "string") return undefined;
  const { units, unitSize } = constant.data;
  return { units: units.slice(constant.offset / unitSize), unitSize };
}

/** The site as a repair may rewrite it: not if a macro wrote either end. */
export function editableRange({ unit: { sources } }: IrFunction, site: Site): Range | undefined {
  if (sources.isFromMacro(site.first) || sources.isFromMacro(site.last)) return undefined;
  const { file, start, end } = sources.place(site);
  return { file, start, end };
}

/** The expression in backquotes, or else `otherwise`. */
export function quoted(fn: IrFunction, site: Site, otherwise: string): string {
  const text = fn.unit.spell(site);
  return text === undefined ? otherwise : `\`${text}\``;
}
