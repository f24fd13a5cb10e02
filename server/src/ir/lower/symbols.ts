/** The one reference that the IR has for each function and each object of static storage in a unit. */
import type { FunctionSymbol, Initializer, Label, Variable } from "../../frontend/ast";
import type { Span } from "../../frontend/source-map";
import type { CType, IntRank, IntType, PointerType } from "../../frontend/types";
import { intKind } from "../../support/int";
import type { FunctionRef, GlobalRef, Unit } from "../ir";
import type { Node } from "./context";

/** The function or the variable whose text is being lowered. Objects without linkage are named after it. */
export interface Owner {
  readonly key: string;
  /** For the tables of labels that a function keeps in static locals; filled once it is lowered. */
  readonly labelBlocks: Map<Label, number>;
}

/** What a `GlobalRef` was made from. */
export interface StaticObject {
  readonly ref: GlobalRef;
  /** Undefined for a compound literal. */
  readonly variable: Variable | undefined;
  readonly initializer: Initializer | undefined;
  readonly owner: Owner;
}

/** Stands between the key of an owner and the name of what it owns. */
export const OWNS = "::";

const PLAIN = { qualifiers: 0, alias: undefined, alignOverride: 0 } as const;

function integerType(rank: IntRank, size: number, signed: boolean): IntType {
  return {
    ...PLAIN,
    kind: "int",
    rank,
    int: intKind(size * 8, signed),
    plainChar: false,
    size,
    align: size,
    enumeration: undefined,
  };
}

export class Symbols {
  readonly intType: IntType;
  readonly sizeType: IntType;
  readonly differenceType: IntType;
  readonly vaArg: FunctionRef;
  readonly functionsByKey = new Map<string, FunctionRef>();
  readonly objectsByKey = new Map<string, StaticObject>();
  private readonly functions = new Map<FunctionSymbol, FunctionRef>();
  private readonly globals = new Map<Variable | Node<"compound-literal">, GlobalRef>();
  private readonly pointers = new Map<CType, PointerType>();
  private readonly namesakes = new Map<string, number>();

  constructor(readonly unit: Unit) {
    const { intSize, pointerSize, sizeType } = unit.target;
    this.intType = integerType("int", intSize, true);
    this.sizeType = integerType(sizeType, pointerSize, false);
    this.differenceType = integerType(sizeType, pointerSize, true);
    this.vaArg = this.functionRef({
      kind: "function",
      name: "__builtin_va_arg",
      type: {
        ...PLAIN,
        kind: "function",
        returns: this.intType,
        parameters: [],
        variadic: true,
        prototyped: true,
        noreturn: false,
      },
      linkage: "external",
      attributes: [],
      parameterNames: [],
      span: { first: 0, last: 0, at: 0 },
      isBuiltin: true,
      definition: undefined,
    });
  }

  pointerTo(pointee: CType): PointerType {
    let pointer = this.pointers.get(pointee);
    if (!pointer) {
      const { int, size } = this.sizeType;
      this.pointers.set(pointee, (pointer = { ...PLAIN, kind: "pointer", pointee, int, size }));
    }
    return pointer;
  }

  keyOf({ name, linkage }: FunctionSymbol | Variable): string {
    return linkage === "external" ? name : `${name}@${this.unit.file}`;
  }

  functionRef(symbol: FunctionSymbol): FunctionRef {
    let ref = this.functions.get(symbol);
    if (ref) return ref;
    const { unit } = this;
    const { name, type, attributes, parameterNames, span: site } = symbol;
    const key = this.keyOf(symbol);
    const isStatic = symbol.linkage !== "external";
    const isSystem = symbol.isBuiltin || unit.sources.isInSystemHeader(site.at);
    ref = { name, key, type, attributes, parameterNames, isStatic, isSystem, unit, site };
    this.functions.set(symbol, ref);
    if (symbol.definition || !this.functionsByKey.has(key)) this.functionsByKey.set(key, ref);
    return ref;
  }

  /** `owner` matters only for a static local. */
  globalRef(variable: Variable, owner: Owner | undefined): GlobalRef {
    const known = this.globals.get(variable);
    if (known) return known;
    const { name, linkage, initializer } = variable;
    if (linkage === "none") return this.addOwned(variable, name, variable.span, initializer, owner!);
    const key = this.keyOf(variable);
    const ref = this.objectsByKey.get(key)?.ref ?? this.reference(name, key, variable, linkage, variable.span);
    this.globals.set(variable, ref);
    if (!this.objectsByKey.has(key)) {
      this.objectsByKey.set(key, { ref, variable, initializer, owner: { key, labelBlocks: new Map() } });
    }
    return ref;
  }

  literalRef(literal: Node<"compound-literal">, owner: Owner): GlobalRef {
    return this.globals.get(literal) ?? this.addOwned(literal, "", literal, literal.initializer, owner);
  }

  private addOwned(
    source: Variable | Node<"compound-literal">,
    name: string,
    site: Span,
    initializer: Initializer | undefined,
    owner: Owner,
  ): GlobalRef {
    const plain = owner.key + OWNS + name;
    const earlier = this.namesakes.get(plain) ?? 0;
    this.namesakes.set(plain, earlier + 1);
    const key = earlier === 0 ? plain : `${plain}#${earlier}`;
    const ref = this.reference(name, key, source, "local", site);
    this.globals.set(source, ref);
    const variable = source.kind === "variable" ? source : undefined;
    this.objectsByKey.set(key, { ref, variable, initializer, owner: { key, labelBlocks: owner.labelBlocks } });
    return ref;
  }

  private reference(
    name: string,
    key: string,
    source: Pick<Variable, "type"> & Partial<Pick<Variable, "attributes">>,
    linkage: GlobalRef["linkage"],
    site: Span,
  ): GlobalRef {
    const { unit } = this;
    const { type, attributes = [] } = source;
    return { name, key, type, attributes, linkage, isSystem: unit.sources.isInSystemHeader(site.at), unit, site };
  }
}
