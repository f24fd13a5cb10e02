/** Sites as messages and repairs need them. */
import type { Range } from "../../../../shared/report";
import type { Site, Unit } from "../../ir/ir";

/** A longer expression makes a message harder to read than a word in its place. */
const MAX_SPELLING = 48;

export function spellShort(unit: Unit, site: Site | undefined): string | undefined {
  const text = site && unit.spell(site);
  return text && text.length <= MAX_SPELLING ? text : undefined;
}

/** Where the site is written, unless that is inside a macro's use. */
export function editableRange({ sources }: Unit, site: Site): Range | undefined {
  if (sources.isFromMacro(site.at) || sources.isInSystemHeader(site.at)) return undefined;
  const { file, start, end } = sources.place(site);
  return { file, start, end };
}
