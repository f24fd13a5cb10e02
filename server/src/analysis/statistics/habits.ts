/** Finds the calls that break with what the rest of the program does. */
import type { Report } from "../../../../shared/report";
import type { Settings } from "../../../../shared/settings";
import type { Check } from "../../engine/declaration";
import { SPECIAL_RESULT, UNCHECKED_RESULT } from "./checks";
import type { CallSample } from "./samples";

type Thresholds = Pick<Settings, "statisticsMinSamples" | "statisticsThreshold">;

/** How the calls of each function in a program treat its result. */
export class Habits {
  private readonly calls = new Map<string, CallSample[]>();

  constructor(samples: readonly CallSample[]) {
    // A file that is compiled twice shows each of its calls twice.
    const byPlace = new Map(samples.map((call) => [`${call.calleeKey} ${placeKey(call)}`, call]));
    for (const call of byPlace.values()) {
      if (!this.calls.get(call.calleeKey)?.push(call)) this.calls.set(call.calleeKey, [call]);
    }
  }

  reportsOn(samples: readonly CallSample[], enabled: readonly string[], thresholds: Thresholds): Report[] {
    const isHabit = (kept: readonly CallSample[], all: readonly CallSample[]) =>
      all.length >= thresholds.statisticsMinSamples && kept.length / all.length >= thresholds.statisticsThreshold;
    const habitsOf = (calls: readonly CallSample[]) => {
      const using = calls.filter(({ use }) => use !== "ignored");
      const deciding = using.filter(({ use }) => use !== "returned");
      const testing = deciding.filter(({ use }) => use === "tested");
      return {
        ignored: isHabit(using, calls) ? { kept: using, all: calls } : undefined,
        used: isHabit(testing, deciding) ? { kept: testing, all: deciding } : undefined,
      };
    };
    const habits = new Map<string, ReturnType<typeof habitsOf>>();
    return samples.flatMap((call) => {
      if (call.use !== "ignored" && call.use !== "used") return [];
      if (!habits.has(call.calleeKey)) habits.set(call.calleeKey, habitsOf(this.calls.get(call.calleeKey) ?? []));
      const habit = habits.get(call.calleeKey)?.[call.use];
      const check = call.use === "ignored" ? UNCHECKED_RESULT : SPECIAL_RESULT;
      return habit && enabled.includes(check.name) ? reportOf(check, call, habit.kept, habit.all.length) : [];
    });
  }
}

function placeKey({ place }: CallSample): string {
  return `${place.file}:${place.caret.line}:${place.caret.column}`;
}

function reportOf(check: Check, call: CallSample, careful: readonly CallSample[], total: number): Report {
  const { callee, place, functionName, functionLine } = call;
  const special = call.returnsPointer ? "null" : "a negative value";
  const share = `${careful.length} of its ${total} calls`;
  const message =
    check === UNCHECKED_RESULT
      ? `The result of \`${callee}\` is ignored here, but ${share} use it`
      : `The result of \`${callee}\` is not compared with ${special} here, but it is at ${share}`;
  return {
    checker: check.name,
    message,
    title: check === UNCHECKED_RESULT ? "Ignored result" : "Unchecked result",
    severity: check.severity,
    cwe: check.cwe,
    place,
    functionName,
    functionLine,
    entryFunction: functionName,
    cause: `${check.name} ${callee} ${placeKey(call)}`,
    steps: [{ kind: "report", place, message, depth: 0, functionName }],
    notes: careful.slice(0, 1).map((other) => ({ place: other.place, message: "This call does, for example" })),
    macros: [],
  };
}
