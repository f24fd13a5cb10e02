/** The ways in which a file descriptor lives on with no variable that holds it. */
import { defineFamily } from "../../engine/checker";
import { flagsOf, HANDLE, isTerm } from "../../engine/values/value";
import { byTrait } from "./arguments";
import { descriptorCheck } from "./descriptor-check";
import { keyOf, resources } from "./table";

const STANDARD_ERROR = 2;

export const descriptors = defineFamily({
  name: descriptorCheck.name,
  checks: [descriptorCheck],
  models: true,
  on: {
    modelled: byTrait({
      controlsFile: {
        after(path, { args: [descriptor, , lock] }) {
          if (lock?.type.kind === "pointer" && flagsOf(descriptor!.value) & HANDLE) path.escape(descriptor!.value);
        },
      },
      writesNumbers: {
        after(path, { args }) {
          for (const { value, type } of args) if (type.kind === "int" && flagsOf(value) & HANDLE) path.escape(value);
        },
      },
    }),
    // `if (fd != wanted) close(fd)`: where the two are equal, the descriptor lives on under the other name.
    compare(path, { instruction, left, right }) {
      if (instruction.type.kind !== "int" || !((flagsOf(left.value) | flagsOf(right.value)) & HANDLE)) return;
      if (instruction.operator !== "eq" && instruction.operator !== "ne") return;
      if ([left, right].some(({ value }) => isTerm(value) && path.max(value) <= STANDARD_ERROR)) return;
      for (const { value } of [left, right]) {
        const key = keyOf(value);
        if (key && path.get(resources, key)?.kind.permanentUpTo !== undefined) path.escape(key);
      }
    },
  },
});
