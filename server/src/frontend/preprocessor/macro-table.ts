import { type Name, nameCount } from "../../support/names";
import type { Definition } from "./definition";
import type { Origins, Site } from "./origins";

/** What a name means: `UNDEFINED`, `BUILTIN`, or the site of that name in its `#define`. */
export type Meaning = Site;
export const UNDEFINED: Meaning = 0;
export const BUILTIN: Meaning = 1;

export interface Macro {
  readonly definition: Definition;
  /** That of the inclusion which defined it. */
  readonly base: Site;
  /** Whether its replacement is being rescanned. */
  isActive: boolean;
}

export class MacroTable {
  private readonly macros = new Map<Meaning, Macro>();

  constructor(
    private readonly origins: Origins,
    private meanings = new Int32Array(0),
  ) {}

  copy(origins: Origins): MacroTable {
    return new MacroTable(origins, this.meanings.slice());
  }

  meaningOf(name: Name): Meaning {
    return name < this.meanings.length ? this.meanings[name]! : UNDEFINED;
  }

  isDefined(name: Name): boolean {
    return this.meaningOf(name) !== UNDEFINED;
  }

  set(name: Name, meaning: Meaning): void {
    if (name >= this.meanings.length) {
      const larger = new Int32Array(Math.ceil(nameCount() * 1.5));
      larger.set(this.meanings);
      this.meanings = larger;
    }
    this.meanings[name] = meaning;
  }

  macroAt(site: Site): Macro {
    let macro = this.macros.get(site);
    if (!macro) {
      const { file, base } = this.origins.inclusionAt(site);
      macro = { definition: file.definitionAt(site - base), base, isActive: false };
      this.macros.set(site, macro);
    }
    return macro;
  }
}
