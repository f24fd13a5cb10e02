import type { ReportSet, Format, FormatOptions } from "./format";
import { formatJson } from "./json";
import { formatText } from "./text";

/** All but the two usual ones are loaded on demand. */
const FORMATS = {
  text: async () => formatText,
  json: async () => formatJson,
  sarif: async () => (await import("./sarif")).formatSarif,
  plist: async () => (await import("./plist")).formatPlist,
  html: async () => (await import("./html/page")).formatHtml,
  codeclimate: async () => (await import("./codeclimate")).formatCodeClimate,
  gerrit: async () => (await import("./gerrit")).formatGerrit,
  baseline: async () => (await import("./baseline")).formatBaseline,
} satisfies Record<string, () => Promise<Format>>;

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as readonly FormatName[];

export async function render(name: FormatName, reportSet: ReportSet, options: FormatOptions): Promise<string> {
  const format: Format = await FORMATS[name]();
  return format(reportSet, options);
}
