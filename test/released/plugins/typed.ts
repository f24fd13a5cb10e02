// A plugin as its author types it. It must compile against the package's declarations.
import {
  analyzeCode,
  type AnalyzeOptions,
  type Call,
  type Callbacks,
  type CallEvent,
  type Check,
  type Checker,
  type CodeResult,
  type Constant,
  type CType,
  defineCheck,
  defineFamily,
  defineSlot,
  defineTable,
  type Expression,
  flagsOf,
  HANDLE,
  type Inspection,
  type IrFunction,
  isTerm,
  type Loss,
  type Moment,
  type Operand,
  type Path,
  type Register,
  type Report,
  type Settings,
  sizeOf,
  type Sym,
  type Unit,
  type UnitInspection,
  UsageError,
  type Value,
  X86_64_LINUX,
} from "bugpath";

// An operand is a plain number, in both directions.
const constantOf = (fn: IrFunction, operand: Operand): Constant | undefined =>
  operand < 0 ? fn.constants[~operand] : undefined;
const registerOf = (operand: Operand): Register | undefined => (operand >= 0 ? operand : undefined);
const operandFor = (constantIndex: number): Operand => ~constantIndex;
const operandsOf = (call: Call): number[] => [call.callee, ...call.args.map(({ value }) => value)];
const isRegister = ({ operand }: Expression): boolean => registerOf(operand) !== undefined;

// The declarations still say something.
// @ts-expect-error An operand is no string.
export const wrong: Operand = "r1";

interface Lease {
  readonly taken: Moment;
  readonly isReturned: boolean;
}

const check: Check = defineCheck({
  name: "example.Lease",
  summary: "A lease is not returned.",
  cwe: 404,
  severity: "medium",
  profiles: ["default"],
  options: { Limit: { type: "count", default: 8, summary: "The most leases at once." } },
});

const count = defineSlot<number>("leases taken", 0, String);
const leases = defineTable<Lease>({
  name: "leases",
  summary: ({ isReturned }) => (isReturned ? "returned" : "held"),
  owes: ({ isReturned }) => !isReturned,
  escaped: () => undefined,
  lost(path: Path, lease: Sym, { taken }: Lease, { site, how }: Loss) {
    path.report(`The lease of ${path.lineOf(taken)} is lost by ${how}`, { check, site, subject: lease, origin: taken });
  },
});

function callbacks(settings: Settings): Callbacks {
  const limit = settings.option(check, "Limit");
  if (typeof limit !== "number") throw new UsageError("Limit is a number");
  return {
    evaluate: {
      lease_take(path: Path, call: CallEvent): false | void {
        const type: CType = call.instruction.type;
        if (type.kind !== "int" || sizeOf(type) !== 4 || path.getSlot(count) >= limit) return false;
        const lease: Sym = path.freshInt(type.int, { min: 0, flags: HANDLE });
        path.set(leases, lease, { taken: path.here(), isReturned: false });
        path.setSlot(count, path.getSlot(count) + 1);
        path.returns(lease);
      },
      lease_return(path, { args: [argument] }) {
        const value: Value | undefined = argument && isRegister(argument) ? argument.value : undefined;
        if (value === undefined || !isTerm(value) || typeof value !== "object" || !(flagsOf(value) & HANDLE)) return;
        path.update(leases, value, (lease) => void (lease.isReturned = true));
      },
    },
    afterCall(path, call) {
      const body: IrFunction | undefined = call.body;
      if (body) path.analysis.print(`${body.ref.name} has ${body.instructionCount} instructions`);
    },
    endPath: (analysis, last) => analysis.print(last.frame.fn.ref.name),
    endAnalysis: (analysis, statistics) => analysis.print(statistics.steps.toFixed()),
    inspectFunction(inspection: Inspection) {
      const { fn } = inspection;
      for (const step of fn.blocks.flatMap((block) => block.instructions)) {
        const kinds = step.op === "call" ? operandsOf(step).map((operand) => constantOf(fn, operand)?.kind) : [];
        if (kinds.includes("string") && constantOf(fn, operandFor(0))) inspection.print(fn.unit.spell(step.site) ?? "");
      }
    },
    inspectUnit(inspection: UnitInspection) {
      const unit: Unit = inspection.unit;
      const own = inspection.functions().filter(({ ref }) => unit.sources.isInMainFile(ref.site.at));
      inspection.print(`${unit.file}: ${own.length}, ${Object.keys(unit.syntax).length}, ${unit.target.intSize}`);
    },
  };
}

export const family: Checker = defineFamily({
  name: "example.Leases",
  checks: [check],
  models: true,
  needs: ["unix.DynamicMemoryModeling"],
  on: callbacks,
});

export async function lines(source: string): Promise<number[]> {
  const options: AnalyzeOptions = { checkers: [family], target: X86_64_LINUX, analyzerConfig: { "max-nodes": 99 } };
  const { reports }: CodeResult = await analyzeCode(source, options);
  return reports.map((report: Report) => report.place.caret.line);
}
