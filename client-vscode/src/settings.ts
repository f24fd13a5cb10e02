import { workspace } from "vscode";
import { DEFAULT_SETTINGS, type SettingsLayer, type TrustSettings } from "../../shared/settings";

/** These make code run. The manifest's `machine` scope keeps a workspace from setting them, and so does this. */
const USER_ONLY: Record<keyof TrustSettings, true> = { trustedCompilers: true, plugins: true };

/** Only the settings that someone has set: a default would override the project's `.bugpath.yaml`. */
export function chosenSettings(): SettingsLayer {
  const configuration = workspace.getConfiguration("bugpath");
  const entries = Object.keys(DEFAULT_SETTINGS).map((name) => {
    const { globalValue, workspaceValue } = configuration.inspect(name) ?? {};
    if (name in USER_ONLY || workspaceValue === undefined) return [name, globalValue];
    // VS Code merges the two if they are maps.
    return [name, configuration.get(name)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
