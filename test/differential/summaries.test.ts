// A long run: DIFFERENTIAL_SEEDS=1-500 npx vitest run test/differential/summaries
// The programs that fail are left in the folders that the failures name.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { folderWith } from "../preprocessor/harness";
import { compareLinked } from "./compare-linked";
import { linkedProgram } from "./linked-generator";

const asked = process.env.DIFFERENTIAL_SEEDS?.split("-").map(Number);
const QUICK_RUN = 4;

// Without this, a function whose inference throws is merely one of which nothing is known.
vi.stubEnv("BUGPATH_DEBUG", "1");

test("summaries allow what real runs of programs in several files do", { timeout: 0 }, async () => {
  const [first, last = first] = asked ?? [1, QUICK_RUN];
  const failures = [];
  let [sure, total, failed] = [0, 0, 0];
  for (let seed = first; seed <= last; seed++) {
    const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `bugpath-linked-${seed}-`)));
    const result = await compareLinked(linkedProgram(seed), seed, folder).catch((error) => ({
      faults: [error.stack],
      sure: 0,
      total: 0,
    }));
    sure += result.sure;
    total += result.total;
    failures.push(...result.faults.map((fault) => `${folder}: ${fault}`));
    if (result.faults.length === 0) fs.rmSync(folder, { recursive: true });
    else failed++;
  }
  if (asked) console.log(`sure of ${sure} of ${total} values; ${failed} programs failed`);
  expect(failures.join("\n")).toBe("");
  expect(sure / total).toBeGreaterThan(0.5);
});

test("a call that no outcome allows, a wrong answer and a report are each a fault", { timeout: 0 }, async () => {
  const { files } = linkedProgram(1);
  // Only the real run has `malloc` as a macro.
  const faultsOf = async (real, analyzed) => {
    const body = `#include "program.h"\nint f(int *p) {\n#ifdef malloc\n${real}\n#else\n${analyzed}\n#endif\n}\n`;
    const text = `int f(int *);
void scene(void) {
int out = 0;
SHOW(out) BEFORE(scene, f, 1, (long)&out) int result = f(&out); AFTER(result)
OBSERVE(out + result)
}
`;
    const program = { files: { "program.h": files["program.h"], "f.c": body }, scenes: [{ title: "scene", text }] };
    return (await compareLinked(program, 1, folderWith())).faults.join("\n");
  };
  expect(await faultsOf("*p = 1; return 2;", "*p = 1; return 2;")).toBe("");
  expect(await faultsOf("return 1;", "return 2;")).toMatch(/the result is 1\n.* is FALSE/);
  expect(await faultsOf("*p = 1; return 0;", "return 0;")).toMatch(/out\+0 is written/);
  expect(await faultsOf("return 0;", "*p = 1; return 0;")).toMatch(/is 0, not 1/);
  expect(await faultsOf("return 0;", "abort();")).toMatch(/it returns\n.* is not reached/);
  expect(await faultsOf("return 0;", "return !malloc(1) * 0;")).toMatch(/unix.Malloc/);
});
