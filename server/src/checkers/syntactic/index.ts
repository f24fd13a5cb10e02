import type { Checker } from "../../engine/checker";
import { staticDumps } from "../debug/static-dumps";
import { badSizeArgument } from "./bad-size-argument";
import { deadStores } from "./dead-stores";
import { floatLoopCounter } from "./float-loop-counter";
import { formatArguments } from "./format-arguments";
import { insecureApi } from "./insecure-api";
import { mallocSizeof } from "./malloc-sizeof";
import { nonLiteralFormat } from "./non-literal-format";
import { obsoleteFunctions } from "./obsolete-functions";
import { padding } from "./padding";

/** The checkers that follow no path. */
export const syntacticCheckers: readonly Checker[] = [
  deadStores,
  mallocSizeof,
  badSizeArgument,
  formatArguments,
  nonLiteralFormat,
  floatLoopCounter,
  padding,
  ...insecureApi,
  ...obsoleteFunctions,
  ...staticDumps,
];
