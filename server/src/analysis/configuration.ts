/** From the names and values that people write to the plain data that sets up an engine. */
import type { SettingsLayer } from "../../../shared/settings";
import { builtinCheckers } from "../checkers";
import { stdCLibraryFunctions } from "../checkers/library/checks";
import type { Checker } from "../engine/checker";
import { ANALYZER_OPTIONS, Engine } from "../engine/config";
import type { Check, OptionDeclaration, OptionValue } from "../engine/declaration";
import { Catalogue } from "../models/catalogue";
import { unknownName } from "../support/nearest-name";
import { EntryError, LineError, messageOf } from "../support/usage-error";
import { checksNamed, isForeign, plainName, unknownCheck } from "./check-selection";
import { expectation, optionValue } from "./option-values";
import { STATISTICAL_CHECKS } from "./statistics/checks";

/** All of the settings on which a function's result depends. */
export interface Configuration {
  readonly enabled: readonly string[];
  readonly checkerOptions: Readonly<Record<string, OptionValue>>;
  readonly analyzerOptions: Readonly<Record<string, OptionValue>>;
  readonly functions: Readonly<Record<string, unknown>>;
  readonly resources: Readonly<Record<string, unknown>>;
  readonly refutation: boolean;
}

export interface ConfigurationLayer {
  readonly settings: SettingsLayer;
  /** The text of a file that an option names. Throws if it cannot be read. */
  readFile(name: string): string;
  /** Told of each wrong entry, which is then left out. */
  fault(path: readonly [setting: string, entry: string, ...inner: (string | number)[]], message: string): void;
}

export const ALL_ANALYZER_OPTIONS: Readonly<Record<string, OptionDeclaration>> = ANALYZER_OPTIONS;

export function checksOf(checkers: readonly Checker[]): Check[] {
  const checks = [...checkers.flatMap((checker) => checker.checks), ...STATISTICAL_CHECKS];
  return checks.sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function createEngine(
  checkers: readonly Checker[],
  configuration: Configuration,
  plugins = checkers.filter((checker) => !builtinCheckers.includes(checker)),
): Engine {
  const withPosix = configuration.checkerOptions[`${stdCLibraryFunctions.name}:ModelPOSIX`] !== false;
  return new Engine({
    ...configuration,
    checkers,
    plugins,
    enabled: new Set(configuration.enabled),
    models: new Catalogue(configuration, withPosix),
  });
}

function enabledChecks(checks: readonly Check[], layers: readonly ConfigurationLayer[]): string[] {
  const enabled = new Set(checksNamed(checks, "default", "on"));
  const turn = (state: "on" | "off", named: readonly Check[]) =>
    named.forEach((check) => (state === "on" ? enabled.add(check) : enabled.delete(check)));
  for (const layer of layers) {
    const { statistics, checks: rules = [] } = layer.settings;
    if (statistics !== undefined) turn(statistics ? "on" : "off", STATISTICAL_CHECKS);
    for (const rule of rules) {
      const [name, state] = [rule.replace(/^[+-]/, ""), rule.startsWith("-") ? "off" : "on"] as const;
      const named = checksNamed(checks, name, state);
      if (named) turn(state, named);
      else layer.fault(["checks", rule], unknownCheck(checks, name));
    }
  }
  return [...enabled].map((check) => check.name).sort();
}

interface NamedOption {
  readonly name: string;
  readonly declaration: OptionDeclaration;
}

/** The options that `checker:Option` names; with a group for `checker`, that of each check in it that has one. */
function checkerOptionsNamed(checks: readonly Check[], key: string): NamedOption[] {
  const [, owner = "", option = ""] = /^(.*):([^:]*)$/.exec(key) ?? [];
  const named = (checksNamed(checks, owner, "on") ?? []).flatMap(({ name, options = {} }) =>
    Object.hasOwn(options, option) ? [{ name: `${name}:${option}`, declaration: options[option]! }] : [],
  );
  if (named.length > 0 || isForeign(owner)) return named;
  const known = checks.flatMap((check) => Object.keys(check.options ?? {}).map((name) => `${check.name}:${name}`));
  throw new Error(unknownName("checker option", key, known));
}

function analyzerOptionNamed(name: string): NamedOption {
  if (Object.hasOwn(ALL_ANALYZER_OPTIONS, name)) return { name, declaration: ALL_ANALYZER_OPTIONS[name]! };
  throw new Error(unknownName("analyzer option", name, Object.keys(ALL_ANALYZER_OPTIONS)));
}

function valuesOf(options: readonly NamedOption[], given: OptionValue, layer: ConfigurationLayer) {
  const entries = options.map(({ name, declaration }) => {
    const value = optionValue(declaration, given);
    if (value === undefined) throw new Error(`\`${name}\` expects ${expectation(declaration)}, not \`${given}\``);
    return [name, declaration.type === "file" && value !== "" ? layer.readFile(String(value)) : value] as const;
  });
  return Object.fromEntries(entries);
}

/** Later layers win. Each option and model is tried on an engine, so that one that a checker refuses costs no other. */
export function configure(checkers: readonly Checker[], layers: readonly ConfigurationLayer[]): Configuration {
  const checks = checksOf(checkers);
  let configuration: Configuration = {
    enabled: enabledChecks(checks, layers),
    checkerOptions: {},
    analyzerOptions: {},
    functions: {},
    resources: {},
    refutation: layers.reduce((earlier, { settings }) => settings.z3Refutation ?? earlier, true),
  };
  const add = (part: "checkerOptions" | "analyzerOptions" | "functions" | "resources", entries: object) => {
    const candidate = { ...configuration, [part]: { ...configuration[part], ...entries } };
    createEngine(checkers, candidate);
    configuration = candidate;
  };
  for (const layer of layers) {
    const attempt = (setting: string, entry: string, given: unknown, action: () => void) => {
      try {
        action();
      } catch (error) {
        const place = error instanceof LineError ? `${String(given)}:${error.line}: ` : "";
        layer.fault([setting, entry, ...(error instanceof EntryError ? error.path : [])], place + messageOf(error));
      }
    };
    for (const setting of ["analyzerConfig", "checkerConfig"] as const) {
      for (const [written, given] of Object.entries(layer.settings[setting] ?? {})) {
        const key = plainName(written);
        // Clang takes its checkers' options through -analyzer-config too.
        attempt(setting, written, given, () =>
          setting === "checkerConfig" || key.includes(":")
            ? add("checkerOptions", valuesOf(checkerOptionsNamed(checks, key), given, layer))
            : add("analyzerOptions", valuesOf([analyzerOptionNamed(key)], given, layer)),
        );
      }
    }
    for (const setting of ["resources", "functions"] as const) {
      const entries = layer.settings[setting];
      try {
        if (entries) add(setting, entries);
      } catch {
        // One at a time shows which are wrong, but reads all the earlier ones again for each.
        for (const [name, model] of Object.entries(entries!)) {
          attempt(setting, name, model, () => add(setting, { [name]: model }));
        }
      }
    }
  }
  return configuration;
}
