/** The JSON schema of `.bugpath.yaml`. */
import { DEFAULT_SETTINGS, type Settings, SETTINGS_VERSION } from "../../../../../shared/settings";
import { PROFILES } from "../../../analysis/check-selection";
import { ALL_ANALYZER_OPTIONS } from "../../../analysis/configuration";
import type { Check, OptionDeclaration } from "../../../engine/declaration";
import { SETTINGS, type SettingDeclaration } from "./declarations";

type Schema = Readonly<Record<string, unknown>>;

const COUNT = { type: "integer", minimum: 0 };

function optionSchema(option: OptionDeclaration): Schema {
  const told = { description: option.summary, default: option.default };
  switch (option.type) {
    case "boolean":
      return { ...told, type: "boolean" };
    case "count":
      return { ...told, ...COUNT };
    case "string":
      return { ...told, type: "string", ...(option.oneOf && { enum: option.oneOf }) };
    case "file":
      return { ...told, type: "string" };
  }
}

/** Other names stay open, for groups, older names and the checkers of plugins. */
function optionsSchema(key: string, checks: readonly Check[]): Schema {
  const ofChecks = checks.flatMap(({ name, options = {} }) =>
    Object.entries(options).map(([option, declaration]) => [`${name}:${option}`, declaration] as const),
  );
  const options = key === "checkerConfig" ? ofChecks : Object.entries(ALL_ANALYZER_OPTIONS);
  return {
    type: "object",
    properties: Object.fromEntries(options.map(([name, option]) => [name, optionSchema(option)])),
    patternProperties: { ":": { type: ["boolean", "number", "string"] } },
    additionalProperties: false,
  };
}

function valueSchema(key: string, setting: SettingDeclaration, checks: readonly Check[]): Schema {
  switch (setting.type) {
    case "boolean":
      return { type: "boolean" };
    case "count":
      return COUNT;
    case "fraction":
      return { type: "number", minimum: 0, maximum: 1 };
    case "choice":
      return { enum: setting.oneOf };
    case "path":
      return { type: "string" };
    case "names":
    case "paths":
    case "globs":
    case "flags": {
      const names = [...Object.keys(PROFILES), ...checks.map(({ name }) => name)];
      const examples = key === "checks" ? { examples: [...names, ...names.map((name) => `-${name}`)] } : {};
      return { type: ["array", "string"], items: { type: "string", minLength: 1, ...examples } };
    }
    case "options":
      return optionsSchema(key, checks);
    case "models":
      return { type: "object" };
  }
}

export function settingsSchema(checks: readonly Check[]): Schema {
  const settings = Object.entries(SETTINGS)
    .filter(([, { needsTrust }]) => !needsTrust)
    .map(([key, setting]) => {
      const told = { description: setting.summary, default: DEFAULT_SETTINGS[key as keyof Settings] };
      return [key, { ...told, ...valueSchema(key, setting, checks) }] as const;
    });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "bugpath project settings",
    type: "object",
    properties: {
      version: { description: "The version of this file's format.", const: SETTINGS_VERSION },
      ...Object.fromEntries(settings),
    },
    additionalProperties: false,
  };
}
