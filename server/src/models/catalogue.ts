/** The models and kinds of resource that are in force under one set of settings. */
import type { Model, Row, Rows } from "./model";
import { RESOURCE_KINDS, type ResourceKind } from "./resource-kinds";
import { ALLOCATORS } from "./tables/allocators";
import { FILES } from "./tables/files";
import { NETWORK } from "./tables/network";
import { NUMBERS } from "./tables/numbers";
import { PROCESSES } from "./tables/processes";
import { STDIO } from "./tables/stdio";
import { STDLIB } from "./tables/stdlib";
import { STRINGS } from "./tables/strings";
import { THREADS } from "./tables/threads";
import { addVariants } from "./tables/variants";
import { readUserKinds, withUserReleasers } from "./user-kinds";
import { readUserModels } from "./user-models";
import { wideTwin } from "./words";

const libraries = new Map<boolean, ReadonlyMap<string, Model>>();

function addRows(models: Map<string, Model>, table: Rows, more?: Partial<Row>): void {
  for (const names in table) {
    let row = table[names]!;
    for (const name of names.split(" ")) {
      if (name === "|") row = wideTwin(row);
      else models.set(name, { ...row, ...more, name, source: "table" });
    }
  }
}

/** Without POSIX, its functions still acquire and release what they do. */
export function builtInModels(withPosix: boolean): ReadonlyMap<string, Model> {
  let known = libraries.get(withPosix);
  if (!known) {
    const models = new Map<string, Model>();
    addRows(models, STRINGS, { isStringFunction: true });
    for (const table of [ALLOCATORS, STDIO, STDLIB, NUMBERS]) addRows(models, table);
    for (const table of [FILES, NETWORK, PROCESSES, THREADS])
      addRows(models, table, withPosix ? undefined : { isPartial: true });
    addVariants(models);
    libraries.set(withPosix, (known = models));
  }
  return known;
}

/** The settings `functions` and `resources`, as they are written. */
export interface Declarations {
  readonly functions?: Readonly<Record<string, unknown>> | undefined;
  readonly resources?: Readonly<Record<string, unknown>> | undefined;
}

export class Catalogue {
  private readonly declared: ReadonlyMap<string, Model>;
  private readonly kinds: ReadonlyMap<string, ResourceKind>;

  /** Throws a `UsageError` if a declaration is wrong. */
  constructor(
    { functions = {}, resources = {} }: Declarations,
    private readonly withPosix: boolean,
  ) {
    const kinds = new Map([...RESOURCE_KINDS, ...readUserKinds(resources)].map((kind) => [kind.name, kind]));
    this.declared = readUserModels(functions, () => builtInModels(true), kinds);
    this.kinds = withUserReleasers(kinds, this.declared);
  }

  get(name: string): Model | undefined {
    return this.declared.get(name) ?? builtInModels(this.withPosix).get(name);
  }

  /** The library function that the settings say this one is like, if any. */
  likeOf(name: string): string | undefined {
    return this.declared.get(name)?.like;
  }

  /** The kind that a model names, which is always there; undefined for other names. */
  kind(name: string): ResourceKind | undefined {
    return this.kinds.get(name);
  }
}
