// A long run: DIFFERENTIAL_SEEDS=1-2000 npx vitest run test/differential
// The programs that fail are left in the folder that the failure names; their lines there are three less.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../preprocessor/harness";
import { compare } from "./compare";
import { csmithProgram } from "./csmith";
import { concreteProgram, symbolicProgram } from "./generator";

const asked = process.env.DIFFERENTIAL_SEEDS?.split("-").map(Number);

test.each([
  { name: "concrete", generate: concreteProgram, quickRun: 6, leastSure: 0.95 },
  { name: "symbolic", generate: symbolicProgram, quickRun: 8, leastSure: 0.4 },
  { name: "csmith", generate: csmithProgram, quickRun: 3, leastSure: 0.95 },
])(
  "the engine agrees with real runs of $name programs",
  { timeout: 0 },
  async ({ name, generate, quickRun, leastSure }) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-differential-"));
    const [first, last = first] = asked ?? [1, quickRun];
    const failures = [];
    let [sure, unreached, total] = [0, 0, 0];
    for (let seed = first; seed <= last; seed++) {
      const program = generate(seed, folder);
      const result = await compare(program, folder).catch((error) => ({
        faults: [error.stack],
        sure: 0,
        unreached: 0,
        total: 0,
      }));
      sure += result.sure;
      unreached += result.unreached;
      total += result.total;
      if (result.faults.length === 0) continue;
      const file = path.join(folder, `${name}-${seed}.c`);
      fs.writeFileSync(file, program);
      failures.push(`${file}: ${result.faults[0]}`);
    }
    if (failures.length === 0) fs.rmSync(folder, { recursive: true });
    if (asked)
      console.log(
        `${name}: sure of ${sure} of ${total} values, ${unreached} not reached; ${failures.length} programs failed`,
      );
    expect(failures.join("\n")).toBe("");
    expect(unreached / total).toBeLessThan(0.05);
    expect(sure / total).toBeGreaterThan(leastSure);
  },
);

test("the engine knows every value in the corners of C", async () => {
  const program = fs.readFileSync(path.join(import.meta.dirname, "corners.c"), "utf8");
  const { faults, sure, total } = await compare(program, folderWith());
  expect(faults).toEqual([]);
  expect(total).toBe(program.match(/OBSERVE/g).length);
  expect(sure).toBe(total);
});

test("a wrong value, a lost path and a report are each a fault", async () => {
  const folder = folderWith();
  const faultsOf = async (statement) => {
    const onlyAnalyzed = `#define TEXT(x) #x\n#define OF(x) TEXT(x)\n#define ANALYZED (*OF(INPUT(0)) == 'i')`;
    return (await compare(`${onlyAnalyzed}\nint main(void) { int x = 1; ${statement}; OBSERVE(x); }`, folder)).faults;
  };
  expect(await faultsOf("x += ANALYZED")).toEqual(["line 7: really 1, but found {2}"]);
  expect(await faultsOf("if (ANALYZED) return 0")).toEqual(["line 7: really 1, but found {}"]);
  expect(await faultsOf("x /= !ANALYZED")).toContainEqual(expect.stringContaining("core.DivideZero"));
});
