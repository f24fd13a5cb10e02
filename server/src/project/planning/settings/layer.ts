/** From settings as someone wrote them to a layer of valid ones, and from layers to the settings in force. */
import os from "node:os";
import path from "node:path";
import { DEFAULT_SETTINGS, type Settings, SETTINGS_VERSION, type SettingsLayer } from "../../../../../shared/settings";
import { unknownName } from "../../../support/nearest-name";
import { SETTINGS, type SettingDeclaration } from "./declarations";
import { anchorKeys } from "./static-keys";

/** Names a setting, or an entry of one: by its key in a map, by its text in a list. */
export type SettingPath = readonly (string | number)[];

export interface LayerContext {
  /** Where relative paths start. */
  readonly folder: string;
  /** Whether the user wrote it, rather than the project. */
  readonly trusted: boolean;
  readonly fault: (path: SettingPath, message: string) => void;
}

const PATH_FLAG = /^(-I|-iquote|-isystem|-idirafter|-include|-imacros|--sysroot=?|@)(.*)$/;

export function resolvePath(folder: string, written: string): string {
  return path.resolve(folder, written.replace(/^~(?=$|[\\/])/, os.homedir()));
}

/** These flags join commands that run in other folders, so their paths must be absolute. */
function anchorFlags(folder: string, flags: readonly string[]): string[] {
  const words = flags.flatMap((flag) => /^(-[a-zA-Z]+) +(.+)$/.exec(flag)?.slice(1) ?? flag);
  return words.map((word, index) => {
    if (PATH_FLAG.exec(words[index - 1] ?? "")?.[2] === "") return resolvePath(folder, word);
    const [, option, operand] = PATH_FLAG.exec(word) ?? [];
    return operand ? option + resolvePath(folder, operand) : word;
  });
}

function anchorGlob(folder: string, glob: string): string {
  if (path.isAbsolute(glob)) return glob;
  const literal = folder.replaceAll(path.sep, "/").replace(/[*?()[\]{}!+@|]/g, "\\$&");
  const pattern = glob.replace(/^\.\//, "").replace(/\/$/, "");
  return path.posix.join(literal, glob.replace(/\/$/, "").includes("/") ? "" : "**", pattern);
}

function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function describe(value: unknown): string {
  return Array.isArray(value) ? "a list" : isMap(value) ? "a map" : `\`${String(value)}\``;
}

/** The valid part of a value, or undefined if it has none. */
function validValue(key: string, setting: SettingDeclaration, value: unknown, context: LayerContext): unknown {
  const refuse = (expected: string, given = value, at: SettingPath = [key]) =>
    void context.fault(at, `\`${key}\` expects ${expected}, not ${describe(given)}`);
  const strings = () => {
    if (typeof value === "string") return [value];
    if (!Array.isArray(value)) return refuse("a list of strings");
    return value.filter((item, index): item is string => {
      if (typeof item !== "string" || item === "") refuse("a string for each entry", item, [key, index]);
      return typeof item === "string" && item !== "";
    });
  };
  switch (setting.type) {
    case "boolean":
      return typeof value === "boolean" ? value : refuse("`true` or `false`");
    case "count":
      return Number.isSafeInteger(value) && Number(value) >= 0 ? value : refuse("a non-negative integer");
    case "fraction":
      return typeof value === "number" && value >= 0 && value <= 1 ? value : refuse("a number from 0 to 1");
    case "choice":
      return setting.oneOf.some((choice) => choice === value)
        ? value
        : refuse(`one of ${setting.oneOf.map(describe).join(", ")}`);
    case "path":
      if (typeof value !== "string") return refuse("a path");
      return value === "" ? undefined : resolvePath(context.folder, value);
    case "names":
      return strings();
    case "paths":
      return strings()?.map((file) => resolvePath(context.folder, file));
    case "globs":
      return strings()?.map((glob) => anchorGlob(context.folder, glob));
    case "flags":
      return anchorFlags(context.folder, strings() ?? []);
    case "models":
    case "options": {
      // Some editors cannot tell an empty map from an empty list.
      if (Array.isArray(value) && value.length === 0) return undefined;
      if (!isMap(value)) return refuse("a map");
      const entries = Object.entries(value).filter(([name, entry]) => {
        const isValid = setting.type === "models" || typeof entry !== "object";
        if (!isValid) refuse("a single value for each name", entry, [key, name]);
        return isValid;
      });
      const valid = Object.fromEntries(entries);
      return key === "functions" ? anchorKeys(context.folder, valid) : valid;
    }
  }
}

/** Whatever is wrong is told to `context.fault` and left out; the rest is kept. */
export function validLayer(written: unknown, context: LayerContext): SettingsLayer {
  if (written === undefined || written === null) return {};
  if (!isMap(written)) {
    context.fault([], `settings must be a map of names to values, not ${describe(written)}`);
    return {};
  }
  const layer: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(written)) {
    if (value === undefined || value === null) continue;
    const setting = Object.hasOwn(SETTINGS, key) ? SETTINGS[key as keyof Settings] : undefined;
    if (key === "version") {
      const message = `this bugpath reads settings of version ${SETTINGS_VERSION}, not ${describe(value)}`;
      if (value !== SETTINGS_VERSION && value !== String(SETTINGS_VERSION)) context.fault([key], message);
    } else if (!setting) {
      context.fault([key], unknownName("setting", key, Object.keys(SETTINGS)));
    } else if (setting.needsTrust && !context.trusted) {
      context.fault([key], `\`${key}\` makes code run, so it counts only in your own settings, not in a project's`);
    } else {
      layer[key] = validValue(key, setting, value, context);
    }
  }
  return layer;
}

export function mergeLayers(layers: readonly SettingsLayer[]): Settings {
  const merged: Record<string, unknown> = { ...DEFAULT_SETTINGS };
  for (const [key, value] of layers.flatMap((layer) => Object.entries(layer))) {
    const below = merged[key];
    if (Array.isArray(below) && Array.isArray(value)) merged[key] = [...below, ...value];
    else if (isMap(below) && isMap(value)) merged[key] = { ...below, ...value };
    else if (value !== undefined) merged[key] = value;
  }
  return merged as unknown as Settings;
}
