// The faulty example of each check gets a report of that check, and the repaired one gets none.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { loadChecks } from "../../server/src/project/planning/load-checkers";
import { checkInProcess } from "./in-process";

const checks = loadChecks([]).filter(({ name }) => name.includes(process.env.CASES ?? ""));

async function checkersReporting({ name, example }, text) {
  const file = path.join(import.meta.dirname, "example.c");
  const { results } = await checkInProcess(file, ["-e", name, "--", ...(example.flags ?? [])], text);
  expect(results[0].problems).toEqual([]);
  return results[0].reports.map(({ checker }) => (checker === example.reportedBy ? name : checker));
}

describe.each(checks.filter(({ example }) => example))("$name", (check) => {
  test("faulty", async () => expect(await checkersReporting(check, check.example.faulty)).toContain(check.name));
  test("repaired", async () =>
    expect(await checkersReporting(check, check.example.repaired)).not.toContain(check.name));
});

test("every check but the debug ones has an example", () => {
  expect(checks.filter(({ name, example }) => !example && !name.startsWith("debug.")).map(({ name }) => name)).toEqual(
    [],
  );
});
