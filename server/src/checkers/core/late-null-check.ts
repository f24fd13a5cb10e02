/** A test for null of a pointer that the code before it has already relied on. It needs no paths. */
import { defineChecker } from "../../engine/checker";
import type { Inspection } from "../../engine/inspection";
import { variableOf } from "../../ir/definitions";
import { flowOf } from "../../ir/flow";
import type { Block, Instruction, IrFunction, Site } from "../../ir/ir";
import { isUsedRegardless } from "./conditional-uses";
import { mayChange, type NullTest, nullTestOf, type Use, usesOf } from "./null-uses";
import { loadOf } from "./places";
import { dominators, reachedFrom } from "./regions";

type Uses = ReadonlyMap<Instruction, Use>;

interface Test extends NullTest {
  readonly block: Block;
}

/** Searches backward, as far as where the pointer may have got its value. Gives the last use on each way that has one. */
function earlierUses(inspection: Inspection, { block, place }: Test, uses: Uses) {
  const { fn } = inspection;
  const { predecessors } = flowOf(fn);
  const seen = new Set<number>();
  const waiting = [block.index];
  const found: Use[] = [];
  let isOnEveryWay = true;
  for (let index = waiting.pop(); index !== undefined; index = waiting.pop()) {
    const last = fn.blocks[index]!.instructions.findLast(
      (step) => uses.has(step) || mayChange(inspection, step, place),
    );
    const use = last && uses.get(last);
    if (use) found.push(use);
    else if (last || index === 0) isOnEveryWay = false;
    else for (const before of predecessors[index]!) if (!seen.has(before) && seen.add(before)) waiting.push(before);
  }
  return { found, isOnEveryWay };
}

const blockOf = (fn: IrFunction, { step }: Use): number => flowOf(fn).blockOf[step.id]!;

/** The function's tests for null, and the uses that come too early for them. */
class LateTests {
  private readonly fn: IrFunction;
  private readonly tests: Test[];
  private readonly reported = new Set<Use | Test>();

  constructor(private readonly inspection: Inspection) {
    this.fn = inspection.fn;
    this.tests = this.fn.blocks.flatMap((block) => {
      const test = block.terminator.op === "branch" && nullTestOf(this.fn, block.terminator);
      return test ? { ...test, block } : [];
    });
  }

  check(): void {
    const { sources } = this.fn.unit;
    const isWrittenOut = ({ first }: Site): boolean => !sources.isFromMacro(first) || !sources.isFromMacro(first - 1);
    const written = this.tests.filter(({ block }) => isWrittenOut(block.terminator.site));
    if (written.length === 0) return;
    const all = usesOf(this.inspection);
    const tests = written.filter(({ place }) => all.has(place.key));
    // The plainest evidence goes first, so that a weaker use does not take its place in the report.
    for (const test of tests) if (test.place.cells.length === 0) this.checkPlain(test, all.get(test.place.key)!);
    for (const test of tests) if (!this.reported.has(test)) this.checkAny(test, all.get(test.place.key)!);
  }

  /** A variable that every way dereferences. */
  private checkPlain(test: Test, uses: Uses): void {
    const accesses = new Map([...uses].filter(([, { step }]) => step.op !== "call"));
    const { found, isOnEveryWay } = earlierUses(this.inspection, test, accesses);
    if (isOnEveryWay && found[0] && !this.wasTestedBefore(test, found[0])) this.report(test, found[0], "test");
  }

  private checkAny(test: Test, uses: Uses): void {
    const { found, isOnEveryWay } = earlierUses(this.inspection, test, uses);
    if (found.length === 0) return;
    const alike = this.tests.filter(({ place }) => place.key === test.place.key);
    const afterTests = reachedFrom(
      this.fn,
      alike.flatMap(({ ifNull, otherwise }) => [ifNull, otherwise]),
    );
    const use = found.find((use) => {
      const used = blockOf(this.fn, use);
      return !afterTests.has(used) && (isOnEveryWay || isUsedRegardless(this.fn, used, test.block.index, test));
    });
    if (use && !this.isTold(use)) this.report(test, use, "use");
  }

  /** `a && a->b`, after `a->b->c`, is one mistake. */
  private isTold({ site }: Use): boolean {
    return [...this.reported].some((told) => "site" in told && told.site.first === site.first);
  }

  /** Whether an earlier test, on which the use depends, has made both of them safe. */
  private wasTestedBefore({ place }: Test, use: Use): boolean {
    const before = dominators(this.fn, blockOf(this.fn, use));
    return this.tests.some((test) => test.place.key === place.key && before.includes(test.block.index));
  }

  /** Where each way uses the pointer, the test may just be needless. Otherwise it is the use that lacks one. */
  private report(test: Test, use: Use, at: "test" | "use"): void {
    const { fn, reported } = this;
    if (reported.has(use)) return;
    reported.add(use).add(test);
    const name = variableOf(fn, test.operand)?.name ?? fn.unit.spell(loadOf(fn, test.operand)!.placeSite);
    const pointer = name === undefined ? "A pointer" : `\`${name}\``;
    const place = use.step.op === "call" ? undefined : fn.unit.spell(use.site);
    const title = "Null check after the dereference";
    const { site } = test.block.terminator;
    if (at === "use") {
      const message = `${pointer} is ${use.verb}${place ? ` in \`${place}\`` : ""}, and tested for null only afterwards`;
      return this.inspection.report({
        message,
        title,
        site: use.site,
        notes: [{ site, message: `${pointer} is tested here` }],
      });
    }
    this.inspection.report({
      message: `${pointer} is tested for null after it has been ${use.verb}${place ? ` in \`${place}\`` : ""}`,
      title,
      site,
      notes: [{ site: use.site, message: `${pointer} is ${use.verb} here` }],
    });
  }
}

const head = "struct list { int size; };\n\nint size(struct list *list) {\n";

export const lateNullCheck = defineChecker({
  name: "core.NullCheckAfterDereference",
  summary: "A pointer is tested for null after it has been dereferenced.",
  doc: "Either the test comes too late or it is needless. The pointer may be a variable, a member or an element, and the use may be a call through it or a library function that follows it. A use on only some of the ways to the test counts unless its condition may imply that the pointer is there, as a count or a tag does. A test that a macro makes, or that repeats an earlier one, is not reported.",
  cwe: 476,
  cert: ["EXP34-C"],
  severity: "medium",
  profiles: ["default"],
  example: {
    faulty: `${head}  int n = list->size;\n  if (!list) return 0;\n  return n;\n}\n`,
    repaired: `${head}  if (!list) return 0;\n  return list->size;\n}\n`,
  },
  on: { inspectFunction: (inspection) => new LateTests(inspection).check() },
});
