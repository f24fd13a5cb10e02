/** Reads and validates every layer of settings. This loads all checkers, so its result is worth keeping. */
import path from "node:path";
import type { Problem, Range } from "../../../../../shared/report";
import type { Settings } from "../../../../../shared/settings";
import { type Configuration, type ConfigurationLayer, configure } from "../../../analysis/configuration";
import { digestOf } from "../../../analysis/digest";
import { SourceFile } from "../../../frontend/source-file";
import { messageOf } from "../../../support/usage-error";
import { type CurrentTexts, RecordingHost } from "../../files/current-texts";
import { startOf } from "../../files/start-of";
import type { Derived } from "../../running/cache/store";
import { loadCheckers } from "../load-checkers";
import { mergeLayers, resolvePath, type SettingPath, validLayer } from "./layer";

/** Lowest first. */
export interface SettingsSources {
  readonly userFile: string;
  readonly projectFile: string | undefined;
  /** The editor's or the command line's, and the folder at which their relative paths start. */
  readonly overrides: unknown;
  readonly folder: string;
}

export interface ResolvedSettings extends Derived {
  readonly settings: Settings;
  readonly configuration: Configuration;
  /** Stands for the configuration and the plugins' code. */
  readonly digest: string;
  readonly problems: readonly Problem[];
}

export async function resolveSettings(sources: SettingsSources, files: CurrentTexts): Promise<ResolvedSettings> {
  const host = new RecordingHost(files);
  const problems: Problem[] = [];
  const textOf = (file: string) => {
    const found = host.read(file);
    if (found instanceof SourceFile) return found.text;
    throw new Error(`cannot read ${file}: ${found?.reason ?? "there is no such file"}`);
  };
  const layerOf = (written: unknown, folder: string, trusted: boolean, locate: (path: SettingPath) => Range) => {
    const fault = (at: SettingPath, message: string) =>
      void problems.push({ kind: "warning", message, range: locate(at) });
    const settings = validLayer(written, { folder, trusted, fault });
    return { settings, fault, readFile: (name) => textOf(resolvePath(folder, name)) } satisfies ConfigurationLayer;
  };
  const layerIn = async (file: string, trusted: boolean) => {
    try {
      const {
        written,
        locate,
        problems: found,
      } = (await import("./settings-file")).parseSettingsFile(file, textOf(file));
      problems.push(...found);
      return [layerOf(written, path.dirname(file), trusted, locate)];
    } catch (error) {
      problems.push({ kind: "warning", message: messageOf(error), range: startOf(file) });
      return [];
    }
  };

  const layers = [
    ...(host.read(sources.userFile) ? await layerIn(sources.userFile, true) : []),
    ...(sources.projectFile ? await layerIn(sources.projectFile, false) : []),
    layerOf(sources.overrides, sources.folder, true, () => startOf("")),
  ];
  const plugins: string[] = [];
  for (const layer of layers) {
    for (const plugin of layer.settings.plugins ?? []) {
      try {
        textOf(plugin);
        loadCheckers([...plugins, plugin]);
        plugins.push(plugin);
      } catch (error) {
        layer.fault(["plugins"], messageOf(error));
      }
    }
  }
  const configuration = configure(loadCheckers(plugins), layers);
  return {
    inputs: host.inputs,
    settings: { ...mergeLayers(layers.map((layer) => layer.settings)), plugins },
    configuration,
    digest: digestOf(JSON.stringify(configuration), ...plugins.map(textOf)),
    problems,
  };
}
