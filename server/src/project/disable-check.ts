import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { isMap, isSeq, parseDocument } from "yaml";
import { SETTINGS_VERSION } from "../../../shared/settings";
import { UsageError } from "../support/usage-error";
import { identityOf } from "./file-identity";

/** Turns a check off in a settings file, which is made if need be. Its comments and other settings stay. */
export function disableCheck(settingsFile: string, check: string): void {
  const file = identityOf(settingsFile);
  const text = existsSync(file) ? readFileSync(file, "utf8") : `version: ${SETTINGS_VERSION}\n`;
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
  const draft = `${file}.${process.pid}.tmp`;
  writeFileSync(draft, text.includes("\r\n") ? changed.replace(/\r?\n/g, "\r\n") : changed);
  renameSync(draft, file);
}
