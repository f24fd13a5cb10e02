import { execFileSync } from "node:child_process";
import fs from "node:fs";

const OPTIONS = "--no-argc --no-volatiles --no-packed-struct --concise --max-funcs 4 --max-block-depth 3";
const SMALL = "--max-array-dim 2 --max-array-len-per-dim 4 --max-expr-complexity 6";

/** In place of csmith's runtime: what would go into its checksum is observed. */
const RUNTIME = `#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#define STATIC static
#define FUNC_NAME(name) safe_##name
#define UNDEFINED(value) (value)
#define LOG_INDEX
#define LOG_EXEC
#define platform_main_begin()
#define platform_main_end(sum, flag)
#define crc32_gentab()
#define transparent_crc(value, name, flag) OBSERVE(value)
`;

/** csmith leaves a file in its working folder. */
export function csmithProgram(seed, folder) {
  const options = `--seed ${seed} ${OPTIONS} ${SMALL}`.split(" ");
  const program = execFileSync("csmith", options, { cwd: folder, encoding: "utf8" });
  const arithmetic = fs.readFileSync("/usr/include/csmith/safe_math.h", "utf8");
  return program.replace('#include "csmith.h"', () => RUNTIME + arithmetic);
}
