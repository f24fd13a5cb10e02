import { type AccessEvent, defineCheck, defineFamily, type OffsetEvent, type OutcomeEvent } from "../../engine/checker";
import { NULL_PAGE } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import { type Expression, UNDEFINED } from "../../engine/values/value";
import { SEGMENTED, VOLATILE } from "../../frontend/types";
import type { Load, Site, Store } from "../../ir/ir";
import { guardRepair } from "../guard-repair";
import { accessThrough } from "./accesses";

const nullDereference = defineCheck({
  name: "core.NullDereference",
  summary: "Memory is read or written through a pointer that is null or uninitialized.",
  cwe: 476,
  cert: ["EXP34-C"],
  severity: "high",
  profiles: ["default", "security"],
  example: {
    faulty: "int first(int *items) {\n  if (!items) return items[0];\n  return 0;\n}\n",
    repaired: "int first(int *items) {\n  if (items) return items[0];\n  return 0;\n}\n",
  },
});

const fixedAddress = defineCheck({
  name: "core.FixedAddressDereference",
  summary: "Memory is read or written at an address that is a plain number.",
  doc: "An access through a pointer to `volatile` is taken to mean a device register, and is not reported.",
  cwe: 587,
  cert: ["INT36-C"],
  severity: "medium",
  profiles: ["default", "portability"],
  example: {
    faulty: "int status(void) {\n  int *port = (int *)0x40021000;\n  return *port;\n}\n",
    repaired: "int status(void) {\n  volatile int *port = (volatile int *)0x40021000;\n  return *port;\n}\n",
  },
});

const qualifiersOf = ({ type, container }: Load | Store): number => type.qualifiers | (container?.qualifiers ?? 0);

function action(path: Path, access: Load | Store): string {
  const place = path.describe(access.placeSite, "Memory");
  return `${place} is ${access.op === "load" ? "read" : "written"} through`;
}

function reportNull(
  path: Path,
  access: Load | Store,
  pointer: Expression,
  site: Site | undefined,
  base = pointer.value,
) {
  const name = path.describe(site, "");
  path.fail(`${action(path, access)} ${name ? `${name}, which is null` : "a null pointer"}`, {
    check: nullDereference,
    title: "Null pointer dereference",
    site: access.placeSite,
    track: pointer,
    ...(typeof base === "object" && "op" in base && { because: path.compare("eq", base, 0) }),
    repair: guardRepair(path, site, "null"),
  });
}

function reportUndefined(path: Path, access: Load | Store, pointer: Expression, site: Site | undefined): void {
  path.fail(`${action(path, access)} ${path.describe(site, "a pointer")}, which is uninitialized`, {
    check: nullDereference,
    title: "Uninitialized pointer dereference",
    cwe: 457,
    site: access.placeSite,
    track: pointer,
    repair: guardRepair(path, site, "uninitialized"),
  });
}

function checkNumber(path: Path, { instruction, pointer }: AccessEvent, address: number | bigint): void {
  const { pointerSite, placeSite } = instruction;
  if (address === 0) return reportNull(path, instruction, pointer, pointerSite);
  if (qualifiersOf(instruction) & VOLATILE) return;
  const start = `${action(path, instruction)} ${path.describe(pointerSite, "a pointer")}`;
  const details = { site: placeSite, track: pointer };
  if (address < NULL_PAGE) {
    path.fail(`${start}, which is only ${address} bytes past null`, {
      ...details,
      check: nullDereference,
      title: "Null pointer dereference",
    });
  } else if (path.settings.isEnabled(fixedAddress)) {
    path.fail(`${start}, which holds the fixed address 0x${address.toString(16)}`, {
      ...details,
      check: fixedAddress,
      title: "Fixed address dereference",
    });
  }
}

function checkAccess(path: Path, event: AccessEvent): void {
  const { instruction, pointer, location } = event;
  const { value } = pointer;
  if (value === UNDEFINED) return reportUndefined(path, instruction, pointer, instruction.pointerSite);
  if (qualifiersOf(instruction) & SEGMENTED) return;
  if (typeof value !== "object") return checkNumber(path, event, value);
  const base = location?.object.address;
  if (!base || base.min > 0) return;
  const truth = path.truth(base);
  if (truth === false) reportNull(path, instruction, pointer, instruction.pointerSite, base);
  else if (truth === undefined) path.assume(base, true);
}

/** Once an index has been added to null, the sum no longer shows what it came from. */
function checkBase(path: Path, { instruction, base }: OffsetEvent): void {
  if (base.value !== 0 && base.value !== UNDEFINED) return;
  const access = accessThrough(path.frame.fn, instruction);
  if (!access || qualifiersOf(access) & SEGMENTED) return;
  if (base.value === 0) reportNull(path, access, base, instruction.baseSite);
  else reportUndefined(path, access, base, instruction.baseSite);
}

/** Where the callee is too far or too large to be followed to the place itself. */
function checkNeed(path: Path, event: OutcomeEvent): void {
  const { call, given, value } = event;
  if (event.action !== "need" || given?.type.kind !== "pointer" || !path.mustBeZero(value)) return;
  const callee = path.describe(call.instruction.calleeSite, "the callee");
  path.fail(`${path.describe(given, "A pointer")} is null, but is passed to ${callee}, which dereferences it`, {
    check: nullDereference,
    title: "Null pointer dereference",
    track: given,
    repair: guardRepair(path, given.site, "null"),
  });
}

export const dereference = defineFamily({
  name: "core.Dereference",
  checks: [nullDereference, fixedAddress],
  models: true,
  on: { access: checkAccess, offset: checkBase, outcome: checkNeed },
});
