import { existsSync, readFileSync } from "node:fs";
import { isMap, isSeq, parseDocument } from "yaml";
import { SETTINGS_VERSION } from "../../../../../shared/settings";
import { UsageError } from "../../../support/usage-error";
import { writeAtomically } from "../../files/atomic-write";

/** Turns a check off in a settings file, which is made if need be. Its comments and other settings stay. */
export function disableCheck(settingsFile: string, check: string): void {
  const text = existsSync(settingsFile) ? readFileSync(settingsFile, "utf8") : `version: ${SETTINGS_VERSION}\n`;
  const document = parseDocument(text);
  const isReadable =
    document.errors.length === 0 && !text.includes("\uFFFD") && (!document.contents || isMap(document.contents));
  const checks = isReadable ? document.get("checks") : undefined;
  if (!isReadable || (checks && !isSeq(checks))) {
    throw new UsageError(`${settingsFile} cannot be changed as it is: add "-${check}" to its list of checks by hand`);
  }
  if (isSeq(checks)) checks.add(`-${check}`);
  else document.set("checks", [`-${check}`]);

  const changed = document.toString({ lineWidth: 0, flowCollectionPadding: false });
  writeAtomically(settingsFile, text.includes("\r\n") ? changed.replace(/\r?\n/g, "\r\n") : changed);
}
