import type { Checker } from "../../engine/checker";
import { arrayBound } from "../bounds/array-bound";
import { storage } from "../bounds/storage";
import { enumCastOutOfRange } from "./enum-cast";
import { lateNullCheck } from "./late-null-check";
import { localAfterLongjmp } from "./local-after-longjmp";
import { integerOverflow } from "./overflow";
import { nullPointerArithmetic, pointerSub } from "./pointer-arithmetic";
import { bitwiseShift } from "./shift";
import { unsetFields } from "./unset-fields";
import { vlaSize } from "./vla-size";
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
  bitwiseShift,
  vlaSize,
  nullPointerArithmetic,
  pointerSub,
  enumCastOutOfRange,
  lateNullCheck,
  localAfterLongjmp,
  storage,
  integerOverflow,
  unsetFields,
  builtins,
];
