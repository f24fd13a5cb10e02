import { defineChecker } from "../../engine/checker";
import type { Inspection } from "../../engine/inspection";
import { CONST, VOLATILE } from "../../frontend/types";
import { producerOf, unconverted, variableOf } from "../../ir/definitions";
import type { IrFunction, Local, Move, Site, Store } from "../../ir/ir";
import { constantOf, isConstant } from "../../ir/operand";
import { encloses } from "../../ir/source-graph";
import { walk } from "../../ir/walk";
import { isNamedInLeftOutCode } from "./left-out-uses";
import { editableRange } from "./source";
import { unreadStores } from "./unread-stores";

const EXEMPTING_ATTRIBUTES = ["unused", "maybe_unused", "cleanup"];

/** A variable that starts as a constant or as a parameter is being kept from ever holding garbage. */
function isDefensiveStart(fn: IrFunction, store: Move | Store): boolean {
  const value = unconverted(fn, store.value);
  const variable = variableOf(fn, value);
  if (variable) return variable.isParameter || (variable.type.qualifiers & CONST) !== 0;
  const source = producerOf(fn, value);
  if (source?.op === "offset")
    return isConstant(source.base) && (source.index === undefined || isConstant(source.index));
  if (source?.op !== "load") return isConstant(value);
  const address = producerOf(fn, source.address);
  if (address?.op === "address") return address.local.name === "" || (address.local.isParameter && !source.field);
  return isConstant(source.address) && (source.type.qualifiers & CONST) !== 0;
}

function isDeliberate(fn: IrFunction, local: Local, store: Move | Store): boolean {
  if (local.type.qualifiers & VOLATILE || fn.unit.sources.isFromMacro(store.site.first)) return true;
  if (local.attributes.some(({ name }) => EXEMPTING_ATTRIBUTES.includes(name))) return true;
  if (store.write === "initialize") return isDefensiveStart(fn, store);
  if (store.write === "update") return isStep(fn, store) && !isLostInReturn(fn, store);
  const constant = constantOf(fn, unconverted(fn, store.value));
  const isNull = local.type.kind === "pointer" && constant?.kind === "int" && constant.value === 0;
  return isNull || (store.valueSite.first === store.valueSite.last && fn.unit.spell(store.valueSite) === local.name);
}

/** A last `p++` keeps a sequence of like statements regular. */
function isStep({ unit }: IrFunction, { site }: Move | Store): boolean {
  return [site.first, site.last].some((loc) => ["++", "--"].includes(unit.sources.spelling(loc)));
}

/** `return n++` returns the old value, which is seldom what was meant. */
function isLostInReturn(fn: IrFunction, { site }: Move | Store): boolean {
  return (
    fn.unit.sources.spelling(site.last) === "++" &&
    fn.blocks.some(({ terminator: last }) => last.op === "return" && last.valueSite && encloses(site, last.valueSite))
  );
}

const standalone = new WeakMap<IrFunction, Set<Site>>();

/** The expressions whose values nothing uses. */
function discardedIn({ syntax }: IrFunction): Set<Site> {
  const discarded = new Set<Site>();
  walk(syntax.block, (node) => {
    if (node.kind === "expression") discarded.add(node.expression);
    else if (node.kind === "for" && node.step) discarded.add(node.step);
    else if (node.kind === "comma") discarded.add(node.left);
    if (!discarded.has(node)) return;
    if (node.kind === "comma") discarded.add(node.right);
    else if (node.kind === "cast") discarded.add(node.operand);
  });
  return discarded;
}

/** Whether the value of the assignment is used by an expression around it. */
function isNested(fn: IrFunction, store: Move | Store): boolean {
  let discarded = standalone.get(fn);
  if (!discarded) standalone.set(fn, (discarded = discardedIn(fn)));
  return !discarded.has(store.site);
}

function inspectStore(inspection: Inspection, local: Local, store: Move | Store): void {
  const { fn, settings } = inspection;
  if (isDeliberate(fn, local, store) || isNamedInLeftOutCode(fn, local.name, store.site)) return;
  const variable = `\`${local.name}\``;
  let [title, message] = ["Dead assignment", `The value stored in ${variable} is never read`];
  if (store.write === "initialize") {
    [title, message] = ["Dead initialization", `The initial value of ${variable} is never read`];
  } else if (store.write === "update") {
    title = "Dead increment";
  } else if (isNested(fn, store)) {
    if (!settings.option(deadStores, "WarnForDeadNestedAssignments")) return;
    [title, message] = ["Dead nested assignment", `The assigned value is used here, but never read from ${variable}`];
  }
  const site = { ...store.site, at: store.site.first };
  const at = editableRange(fn, site) ?? editableRange(fn, { ...site, last: site.first });
  const repair = at && ({ kind: "drop-store", at, variable: local.name } as const);
  inspection.report({ message, title, site, unnecessary: true, repair });
}

export const deadStores = defineChecker({
  name: "deadcode.DeadStores",
  summary: "A value is stored in a local variable and never read.",
  doc:
    "Not reported: an initializer that is a constant or a parameter, a pointer set to null, `x = x`, a last `x++`, what " +
    "a macro stores, and a variable that is volatile, is marked `unused`, has its address taken, or is named later in " +
    "code that this build leaves out.",
  cwe: 563,
  cert: ["MSC13-C"],
  severity: "low",
  profiles: ["default"],
  options: {
    WarnForDeadNestedAssignments: {
      type: "boolean",
      default: true,
      summary: "Also report an assignment whose value the expression around it uses, as in `if ((p = f()))`.",
    },
  },
  example: {
    faulty: "int step(void);\n\nint run(void) {\n  int status = step();\n  status = step();\n  return status;\n}\n",
    repaired:
      "int step(void);\n\nint run(void) {\n  int status = step();\n  if (status == 0) status = step();\n  return status;\n}\n",
  },
  on: {
    inspectFunction(inspection): void {
      for (const { local, store } of unreadStores(inspection.fn)) inspectStore(inspection, local, store);
    },
  },
});
