/** What the checks that follow no path ask of a function's source. */
import type { Range } from "../../../../shared/report";
import type { Inspection } from "../../engine/inspection";
import { directCalls } from "../../ir/call-graph";
import { unconverted } from "../../ir/definitions";
import type { Call, IrFunction, Operand, Site, StringData } from "../../ir/ir";
import { constantOf } from "../../ir/operand";

/** Callbacks for the calls of library functions, by name. `__builtin_memcpy` and `__memcpy_chk` count as `memcpy`. */
export function onCalls(names: readonly string[], inspect: (inspection: Inspection, call: Call, name: string) => void) {
  return {
    inspectFunction(inspection: Inspection): void {
      for (const { call, name } of libraryCalls(inspection.fn)) {
        if (names.includes(name)) inspect(inspection, call, name);
      }
    },
  };
}

const knownCalls = new WeakMap<IrFunction, readonly { call: Call; name: string }[]>();

function libraryCalls(fn: IrFunction) {
  let calls = knownCalls.get(fn);
  if (!calls) {
    calls = directCalls(fn)
      .filter(({ callee }) => callee.isSystem || !callee.isStatic)
      .map(({ call, callee }) => ({
        call,
        name: callee.name.replace(/^__builtin_/, "").replace(/^__(.*)_chk$/, "$1"),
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
