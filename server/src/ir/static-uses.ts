/** What a whole unit does to its objects of static storage. */
import type { TranslationUnit, Variable } from "../frontend/ast";
import { usesInBody, VariableUses } from "./variable-uses";

interface Scan {
  readonly written: Set<Variable>;
  readonly addressed: Set<Variable>;
  /** The words of the code that could not be read, which may do anything to what it names. */
  readonly unreadWords: Set<string>;
}

/** The first question reads every body outside the system headers. */
export class StaticUses {
  private scanned: Scan | undefined;

  constructor(private readonly syntax: TranslationUnit) {}

  isWritten(variable: Variable): boolean {
    return this.scan.written.has(variable) || this.scan.unreadWords.has(variable.name);
  }

  /** Whether its address is used other than to read or write it on the spot. */
  isAddressed(variable: Variable): boolean {
    return this.scan.addressed.has(variable) || this.scan.unreadWords.has(variable.name);
  }

  /** The names of external linkage that are used so by the code that could be read. */
  externalNames(use: "written" | "addressed"): string[] {
    const names = [...this.scan[use]].filter(({ linkage }) => linkage === "external").map(({ name }) => name);
    return [...new Set(names)].sort();
  }

  private get scan(): Scan {
    return (this.scanned ??= scanUnit(this.syntax));
  }
}

function scanUnit({ sources, definitions, variables, unread }: TranslationUnit): Scan {
  const scan: Scan = { written: new Set(), addressed: new Set(), unreadWords: new Set() };
  const include = (uses: VariableUses) => {
    for (const use of ["written", "addressed"] as const) {
      for (const variable of uses[use]) if (variable.storage === "static") scan[use].add(variable);
    }
  };
  const skip = ({ first, last }: TranslationUnit["unread"][number]) => {
    for (let loc = first; loc <= last; loc++) scan.unreadWords.add(sources.spelling(loc));
  };
  for (const definition of definitions) {
    if (sources.isInSystemHeader(definition.span.at)) continue;
    const body = definition.body();
    if (body) include(usesInBody(body));
    else skip(definition.span);
  }
  const initializers = new VariableUses();
  for (const { initializer } of variables) if (initializer) initializers.scan(initializer);
  include(initializers);
  unread.forEach(skip);
  return scan;
}
