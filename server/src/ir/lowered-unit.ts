/** The entry to the IR: a parsed unit as the engine sees it. Everything is lowered when it is first asked for. */
import type { FunctionDefinition, TranslationUnit, Variable } from "../frontend/ast";
import { type Attribute, CONST, type CType, VOLATILE } from "../frontend/types";
import type { FunctionRef, GlobalFacts, GlobalRef, IrFunction, Program, Unit } from "./ir";
import { lowerFunction } from "./lower/function";
import { staticPieces } from "./lower/static-data";
import { OWNS, Symbols } from "./lower/symbols";
import { spellSite } from "./spell";
import { StaticUses } from "./static-uses";

/** With one of these, the linker or code in another language can get at a variable unseen. */
const EXPOSING_ATTRIBUTES = ["used", "section", "alias", "weak", "weakref"];

function isWeak({ attributes }: { readonly attributes: readonly Attribute[] }): boolean {
  return attributes.some(({ name }) => name === "weak");
}

/** Its `Program` answers for its own references, from this unit alone. */
export class LoweredUnit implements Program {
  readonly unit: Unit;
  /** Which objects of static storage the unit's code changes. */
  readonly uses: StaticUses;
  private readonly symbols: Symbols;
  private readonly definitions = new Map<string, FunctionDefinition>();
  private variables: ReadonlyMap<string, Variable> | undefined;
  private readonly bodies = new Map<FunctionDefinition, IrFunction | undefined>();
  private readonly facts = new Map<GlobalRef, GlobalFacts>();

  constructor(
    readonly syntax: TranslationUnit,
    file: string,
  ) {
    const { target, sources } = syntax;
    this.unit = { file, target, sources, syntax, spell: (site) => spellSite(sources, site) };
    this.symbols = new Symbols(this.unit);
    this.uses = new StaticUses(syntax);
    for (const definition of syntax.definitions)
      this.definitions.set(this.symbols.keyOf(definition.symbol), definition);
  }

  /** The body as it is written here, even if it is weak. Undefined if it has errors. */
  lower(definition: FunctionDefinition): IrFunction | undefined {
    let fn = this.bodies.get(definition);
    if (fn || this.bodies.has(definition)) return fn;
    const body = definition.body();
    this.bodies.set(definition, (fn = body && lowerFunction(this.symbols, definition, body)));
    return fn;
  }

  definition(callee: FunctionRef): IrFunction | undefined {
    const definition = this.definitions.get(callee.key);
    return definition && !isWeak(definition.symbol) ? this.lower(definition) : undefined;
  }

  global(ref: GlobalRef): GlobalFacts {
    let facts = this.facts.get(ref);
    if (!facts) this.facts.set(ref, (facts = this.factsOf(ref)));
    return facts;
  }

  /** A function that the unit defines, or that a body lowered so far names. */
  functionByKey(key: string): FunctionRef | undefined {
    const definition = this.definitions.get(key);
    return definition ? this.symbols.functionRef(definition.symbol) : this.symbols.functionsByKey.get(key);
  }

  /** The variables of file scope that have an initializer and a type that passes the test. */
  definedVariables(test: (type: CType) => boolean): GlobalRef[] {
    const wanted = this.syntax.variables.filter(({ initializer, type }) => initializer && test(type));
    return wanted.map((variable) => this.symbols.globalRef(variable, undefined));
  }

  /** A variable of file scope, a static local or a static compound literal. */
  globalByKey(key: string): GlobalRef | undefined {
    const { symbols } = this;
    const known = symbols.objectsByKey.get(key);
    if (known) return known.ref;
    this.variables ??= new Map(this.syntax.variables.map((variable) => [symbols.keyOf(variable), variable]));
    const variable = this.variables.get(key);
    if (variable) return symbols.globalRef(variable, undefined);
    const ownerEnd = key.lastIndexOf(OWNS);
    if (ownerEnd < 0) return undefined;
    this.lowerOwner(key.slice(0, ownerEnd));
    return symbols.objectsByKey.get(key)?.ref;
  }

  /** An object without linkage gets its key when the text that holds it is lowered. */
  private lowerOwner(key: string): void {
    const definition = this.definitions.get(key);
    if (definition) return void this.lower(definition);
    const variable = this.globalByKey(key);
    if (variable) this.global(variable);
  }

  private factsOf(ref: GlobalRef): GlobalFacts {
    const object = this.symbols.objectsByKey.get(ref.key)!;
    const { variable } = object;
    const { type } = ref;
    const isDefined = !variable || (variable.isDefined && !isWeak(variable));
    const isConfined =
      variable !== undefined &&
      variable.linkage !== "external" &&
      !ref.isSystem &&
      !variable.attributes.some(({ name }) => EXPOSING_ATTRIBUTES.includes(name));
    const isConst = (type.qualifiers & CONST) !== 0;
    // Finding out reads every body in the unit, which a constant does not need.
    const addressTaken = isConst || !isConfined || this.uses.isAddressed(variable);
    const keepsValue = isConst || (isConfined && !addressTaken && !this.uses.isWritten(variable));
    return {
      type,
      initializer: isDefined ? staticPieces(this.symbols, object) : undefined,
      neverWritten: keepsValue && !(type.qualifiers & VOLATILE),
      addressTaken,
    };
  }
}
