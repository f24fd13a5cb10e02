import type { Checker } from "../../engine/checker";
import { arrayBound } from "../bounds/array-bound";
import { builtins } from "./builtins";
import { callAndMessage } from "./calls";
import { division } from "./division";
import { nonNullParameter } from "./non-null";
import { dereference } from "./null-dereference";
import { stackAddressEscape, useAfterScope } from "./stack-lifetime";
import { uninitialized } from "./uninitialized";

export const coreCheckers: readonly Checker[] = [
  dereference,
  uninitialized,
  division,
  callAndMessage,
  nonNullParameter,
  stackAddressEscape,
  useAfterScope,
  arrayBound,
  builtins,
];
