/** Addresses of stack storage that outlive it. */
import { defineChecker } from "../../engine/checker";
import { forEachHeld } from "../../engine/memory/escape";
import type { MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import { defineTable } from "../../engine/tables";
import { meaningOf } from "../../engine/values/atoms";
import { Aggregate, POINTER, type Expression } from "../../engine/values/value";
import { instructionsOf } from "../../ir/definitions";
import { NO_REGISTER, type IrFunction, type Site } from "../../ir/ir";
import { constantOf } from "../../ir/operand";
import type { Catalogue } from "../../models/catalogue";
import { capitalized } from "../wording";
import { passHandlers, takeHandlers, watchHandlers } from "./handlers";

function nameOf(object: MemoryObject): string {
  if (object.storage.kind === "alloca") return "memory from `alloca`";
  return object.name ? `the local \`${object.name}\`` : "a compound literal";
}

const stackUsers = new WeakMap<IrFunction, { readonly models: Catalogue; readonly has: boolean }>();

function hasStackObjects(fn: IrFunction, models: Catalogue): boolean {
  let known = stackUsers.get(fn);
  if (known?.models !== models) {
    const has =
      fn.locals.some(({ register }) => register === NO_REGISTER) ||
      instructionsOf(fn).some((step) => {
        const callee = step.op === "call" ? constantOf(fn, step.callee) : undefined;
        return (
          callee?.kind === "function" && (models.likeOf(callee.callee.name) ?? callee.callee.name).includes("alloca")
        );
      });
    stackUsers.set(fn, (known = { models, has }));
  }
  return known.has;
}

function checkReturned(path: Path, returned: Expression): void {
  const { value, type } = returned;
  if (type.kind !== "pointer" && !(value instanceof Aggregate)) return;
  forEachHeld(value, POINTER, (atom) => {
    const object = path.locate(atom)?.object;
    if (!object || object.frame !== path.frame || path.hasFinished) return;
    // `other + (end - start)` holds the address of `start` without pointing there.
    if (type.kind === "pointer" && path.locate(value)?.object !== object) return;
    const message = `The address of ${nameOf(object)} is returned, but its storage ends with \`${path.frame.fn.ref.name}\``;
    path.fail(message, { title: "Stack address returned", track: returned });
  });
}

/**
 * How to name a holder through which the address is likely to be used again. A member of a caller's struct is not one:
 * lending a local to a context for the length of a call is common, and `core.UseAfterScope` sees any later use.
 */
function lastingHolder(path: Path, holder: MemoryObject): string | undefined {
  const { storage, address, name } = holder;
  if (storage.kind === "global") {
    return `the ${storage.global.linkage === "local" ? "static" : "global"} variable \`${name}\``;
  }
  if (storage.kind === "local") {
    const isCallers = storage.frame !== path.frame && storage.frame.encloses(path.frame) && !path.hasEnded(holder);
    return isCallers && storage.local.type.kind === "pointer" ? `the caller's variable \`${name}\`` : undefined;
  }
  const meaning = address.op === "atom" ? meaningOf(address) : undefined;
  if (meaning?.kind !== "parameter") return undefined;
  const { type } = meaning.local;
  return type.kind === "pointer" && type.pointee.kind === "pointer" ? `\`*${meaning.local.name}\`` : undefined;
}

function checkStored(path: Path): void {
  const { frame } = path;
  const { name } = frame.fn.ref;
  if (name === "main") return;
  const told = new Set<MemoryObject>();
  path.forEachStoredPointer((holder, target, bit) => {
    const place = target.frame === frame ? lastingHolder(path, holder) : undefined;
    if (!place) return;
    path.report(`${capitalized(place)} still holds the address of ${nameOf(target)} when \`${name}\` returns`, {
      title: "Stack address escapes",
      memory: { at: { object: holder, index: undefined, offset: Math.floor(bit / 8) }, size: path.target.pointerSize },
    });
    told.add(target);
  });
  for (const { target, at, spelled } of takeHandlers(path)) {
    if (told.has(target)) continue;
    const place = lastingHolder(path, at.object) ?? spelled;
    path.report(`${capitalized(place)} still holds the address of ${nameOf(target)} when \`${name}\` returns`, {
      title: "Stack address escapes",
      memory: { at, size: path.target.pointerSize },
    });
  }
}

export const stackAddressEscape = defineChecker({
  name: "core.StackAddressEscape",
  summary: "The address of a local is returned, or left in a global or an output parameter.",
  doc: "A local `jmp_buf` that is linked into a global or a caller's memory is reported at a return that does not unlink it, if the function does so elsewhere.",
  cwe: 562,
  cert: ["DCL30-C"],
  severity: "high",
  profiles: ["default", "security"],
  example: {
    faulty: 'const char *label(void) {\n  char text[] = "none";\n  return text;\n}\n',
    repaired: 'const char *label(void) {\n  static char text[] = "none";\n  return text;\n}\n',
  },
  on: {
    assign: watchHandlers,
    afterCall: passHandlers,
    return(path, { returned }) {
      if (!hasStackObjects(path.frame.fn, path.settings.models)) return;
      if (returned) checkReturned(path, returned);
      if (!path.hasFinished) checkStored(path);
    },
  },
});

const reported = defineTable<true>({ name: "used after their scope", summary: () => "reported" });

/** Such a use seldom stops a program, so the path goes on, with the storage holding anything. */
function reportEnded(path: Path, object: MemoryObject, track: Expression, message: string, site?: Site): void {
  if (path.get(reported, object.address)) return;
  path.report(message, { title: "Use after the end of a scope", track, ...(site && { site }) });
  path.set(reported, object.address, true);
  path.overwrite({ object, index: undefined, offset: 0 }, undefined);
}

export const useAfterScope = defineChecker({
  name: "core.UseAfterScope",
  summary: "A local is read or written through a pointer after its block has ended.",
  cwe: 562,
  cert: ["DCL30-C"],
  severity: "high",
  profiles: ["default", "security"],
  example: {
    faulty: "int get(int *p) {\n  if (!p) {\n    int zero = 0;\n    p = &zero;\n  }\n  return *p;\n}\n",
    repaired: "int get(int *p) {\n  int zero = 0;\n  if (!p) p = &zero;\n  return *p;\n}\n",
  },
  on: {
    access(path, { instruction, pointer, location }) {
      const object = location?.object;
      if (!instruction.pointerSite || !object?.frame || !path.hasEnded(object)) return;
      const verb = instruction.op === "load" ? "read" : "written";
      const through = path.describe(instruction.pointerSite, "a pointer");
      const message = `${capitalized(nameOf(object))} is ${verb} through ${through} after its lifetime has ended`;
      reportEnded(path, object, pointer, message, instruction.placeSite);
    },
    beforeCall(path, { args, isDefined, callee }) {
      // A body shows whether the pointer is followed.
      if (isDefined) return;
      for (const argument of args) {
        const object = argument.type.kind === "pointer" ? path.locate(argument.value)?.object : undefined;
        if (!object?.frame || !path.hasEnded(object)) continue;
        const use = `${path.describe(argument, "A pointer")} is passed to ${callee ? `\`${callee.name}\`` : "a function"}`;
        reportEnded(path, object, argument, `${use}, but points to ${nameOf(object)}, whose lifetime has ended`);
      }
    },
  },
});
