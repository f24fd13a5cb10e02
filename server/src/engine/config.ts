/** An engine as one set of settings makes it. It holds nothing of any program, and serves any number of analyses. */
import type { Catalogue } from "../models/catalogue";
import type { Model } from "../models/model";
import { UsageError } from "../support/usage-error";
import type { Callbacks, Checker } from "./checker";
import type { Check, OptionDeclaration, OptionValue } from "./declaration";
import type { Settings } from "./inspection";

/** The options of `--analyzer-config`. */
export const ANALYZER_OPTIONS = {
  "max-nodes": {
    type: "count",
    default: 2500,
    summary:
      "The steps spent on one function. Up to four times as many are spent while they reach code that no path has reached yet.",
  },
  "max-inlinable-size": {
    type: "count",
    default: 600,
    summary: "The most instructions that a callee may have to be followed.",
  },
  "max-inline-depth": {
    type: "count",
    default: 4,
    summary: "How many calls deep a path is followed. Very small callees do not count. 0 follows no call.",
  },
  "max-exact-rounds": {
    type: "count",
    default: 130,
    summary: "A loop whose count is known is followed round by round up to this count.",
  },
  "ctu-max-nodes-pct": {
    type: "count",
    default: 25,
    summary: "The steps that one function may spend in the bodies of other files, as a percentage of `max-nodes`.",
  },
  "ctu-max-nodes-min": {
    type: "count",
    default: 600,
    summary: "The least number of those steps. Once they are spent, calls into other files get summaries.",
  },
  "prune-paths": {
    type: "boolean",
    default: true,
    summary: "Leave out of a report's path the calls and conditions that do not matter to the bug.",
  },
  "report-guesses": {
    type: "boolean",
    default: false,
    summary: "Also show the reports that are dropped because they rest on a guess, each with what that guess is.",
  },
  "suppress-inlined-defensive-checks": {
    type: "boolean",
    default: true,
    summary: "Drop a report that rests on a check which a callee made for its own safety.",
  },
  "suppress-null-return-paths": {
    type: "boolean",
    default: true,
    summary: "Drop a report on a null or zero that a callee gave back under a condition that was only assumed.",
  },
} as const satisfies Record<string, OptionDeclaration>;

export type AnalyzerOptions = {
  readonly [Name in keyof typeof ANALYZER_OPTIONS]: (typeof ANALYZER_OPTIONS)[Name]["default"] extends number
    ? number
    : boolean;
};

/** Names and values have been validated against their declarations. */
export interface EngineSetup {
  readonly checkers: readonly Checker[];
  readonly enabled: ReadonlySet<string>;
  /** By `check:Option`. For an option of type `file`, the file's text. */
  readonly checkerOptions?: Readonly<Record<string, OptionValue>>;
  readonly analyzerOptions?: Readonly<Record<string, OptionValue>>;
  readonly functions?: Readonly<Record<string, unknown>>;
  readonly models: Catalogue;
  /** Those of `checkers` that are not built in. */
  readonly plugins: readonly Checker[];
}

export interface Hook<F> {
  readonly checker: Checker;
  readonly run: F;
}

type NamedKey = "before" | "after" | "evaluate";
type EventKey = Exclude<keyof Callbacks, NamedKey | "overrides" | "modelled">;
export type Hooks = { readonly [K in EventKey]: readonly Hook<NonNullable<Callbacks[K]>>[] };
export type CallHooks = { readonly [K in NamedKey]: readonly Hook<NonNullable<Callbacks[K]>[string]>[] } & {
  readonly overrides: boolean;
  readonly model: Model | undefined;
};

export class Engine {
  readonly options: AnalyzerOptions;
  readonly settings: Settings;
  readonly hooks: Hooks;
  /** Whether a plugin follows paths, so that it must see what callees do. */
  readonly hasPathPlugins: boolean;
  private readonly active: readonly { readonly checker: Checker; readonly on: Callbacks }[];
  private readonly callHooks = new Map<string, CallHooks>();

  /** Throws a `UsageError` if a checker cannot work with its settings. */
  constructor(private readonly setup: EngineSetup) {
    const defaults = Object.entries(ANALYZER_OPTIONS).map(([name, option]) => [name, option.default]);
    this.options = { ...Object.fromEntries(defaults), ...setup.analyzerOptions } as AnalyzerOptions;
    this.settings = {
      isEnabled: (check) => setup.enabled.has(check.name),
      option: (check, name) => setup.checkerOptions?.[`${check.name}:${name}`] ?? declaredDefault(check, name),
      functions: setup.functions ?? {},
      models: setup.models,
    };
    this.active = inOrder(setup).map((checker) => ({
      checker,
      on: typeof checker.on === "function" ? checker.on(this.settings) : checker.on,
    }));
    this.hasPathPlugins = this.active.some(
      ({ checker, on }) => setup.plugins.includes(checker) && Object.keys(on).some((key) => !key.startsWith("inspect")),
    );
    const collect = <K extends EventKey>(key: K) =>
      this.active.flatMap(({ checker, on }) =>
        on[key] ? [{ checker, run: on[key] as NonNullable<Callbacks[K]> }] : [],
      );
    this.hooks = {
      access: collect("access"),
      offset: collect("offset"),
      arithmetic: collect("arithmetic"),
      division: collect("division"),
      compare: collect("compare"),
      cast: collect("cast"),
      assign: collect("assign"),
      branch: collect("branch"),
      bound: collect("bound"),
      instruction: collect("instruction"),
      enterFunction: collect("enterFunction"),
      return: collect("return"),
      beforeCall: collect("beforeCall"),
      afterCall: collect("afterCall"),
      outcome: collect("outcome"),
      unknownCall: collect("unknownCall"),
      suspects: collect("suspects"),
      duties: collect("duties"),
      endPath: collect("endPath"),
      endAnalysis: collect("endAnalysis"),
      inspectFunction: collect("inspectFunction"),
      inspectUnit: collect("inspectUnit"),
    };
  }

  isPlugin(checker: Checker | undefined): boolean {
    return checker !== undefined && this.setup.plugins.includes(checker);
  }

  /** The callbacks that asked for a function: by its name with or without `__builtin_`, or by its model. */
  hooksFor(name: string): CallHooks {
    let hooks = this.callHooks.get(name);
    if (!hooks) this.callHooks.set(name, (hooks = this.findHooks(name)));
    return hooks;
  }

  private findHooks(name: string): CallHooks {
    const model = this.setup.models.get(withoutBuiltinPrefix(name));
    const asked = this.active.map(({ checker, on }) => {
      // A plugin may tell its functions apart by `call.name`, so it is not given others under their names.
      const alike = model && !this.setup.plugins.includes(checker) ? model.name : name;
      return { checker, on, alike, modelled: model && on.modelled?.(model) };
    });
    const collect = <K extends NamedKey>(key: K) =>
      asked.flatMap(({ checker, on, alike, modelled }) => {
        type Callback = NonNullable<Callbacks[K]>[string];
        const named = lookUp<Callback>(on[key] as never, name) ?? lookUp<Callback>(on[key] as never, alike);
        return [named, modelled?.[key] as Callback | undefined].flatMap((run) => (run ? { checker, run } : []));
      });
    const overrides = model?.source === "settings" || this.active.some(({ on }) => on.overrides?.includes(name));
    return { before: collect("before"), after: collect("after"), evaluate: collect("evaluate"), overrides, model };
  }
}

export function withoutBuiltinPrefix(name: string): string {
  return name.startsWith("__builtin_") ? name.slice("__builtin_".length) : name;
}

const prefixesOf = new WeakMap<object, string[]>();

function lookUp<F>(table: Readonly<Record<string, F>> | undefined, name: string): F | undefined {
  if (!table) return undefined;
  if (Object.hasOwn(table, name)) return table[name];
  const plain = withoutBuiltinPrefix(name);
  if (Object.hasOwn(table, plain)) return table[plain];
  let prefixes = prefixesOf.get(table);
  if (!prefixes) prefixesOf.set(table, (prefixes = Object.keys(table).filter((key) => key.endsWith("*"))));
  const match = prefixes.find((key) => name.startsWith(key.slice(0, -1)));
  return match === undefined ? undefined : table[match];
}

function declaredDefault(check: Check, name: string): OptionValue {
  const option = check.options?.[name];
  if (!option) throw new Error(`${check.name} reads the option ${name}, which it does not declare`);
  return option.default;
}

/** The checkers that run, each after those that it needs and otherwise in the order given. */
function inOrder({ checkers, enabled }: EngineSetup): Checker[] {
  const ordered = new Set<Checker>();
  const add = (checker: Checker, waiting: readonly string[]): void => {
    if (waiting.includes(checker.name)) {
      throw new UsageError(`These checkers need each other: ${[...waiting, checker.name].join(" -> ")}`);
    }
    for (const name of checker.needs ?? []) {
      const needed = checkers.find((other) => other.name === name || other.checks.some((check) => check.name === name));
      if (!needed) throw new UsageError(`The checker ${checker.name} needs ${name}, but there is no such checker`);
      add(needed, [...waiting, checker.name]);
    }
    ordered.add(checker);
  };
  for (const checker of checkers) {
    if (checker.models || checker.checks.some((check) => enabled.has(check.name))) add(checker, []);
  }
  return [...ordered];
}
