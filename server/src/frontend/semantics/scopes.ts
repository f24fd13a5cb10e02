import type { Int } from "../../support/int";
import type { Name } from "../../support/names";
import type { FunctionSymbol, Variable } from "../ast";
import type { CType, IntType, RecordType } from "../types";

/** A symbol as the parser sees it: later declarations add to it. */
export type Open<T> = { -readonly [K in keyof T]: T[K] };

export type Meaning =
  | Open<Variable>
  | Open<FunctionSymbol>
  | { readonly kind: "typedef"; readonly type: CType }
  | { readonly kind: "enumerator"; type: IntType; readonly value: Int };

export type Tagged = RecordType | IntType;

export interface Binding<T> {
  readonly name: Name;
  readonly meaning: T;
  readonly depth: number;
  readonly hidden: Binding<T> | undefined;
}

/** One name space in all its open scopes. Depth 0 is file scope. */
export class Scopes<T> {
  private readonly visible = new Map<Name, Binding<T> | undefined>();
  /** Those of inner scopes, in the order of their declarations. */
  private readonly inner: Binding<T>[] = [];
  depth = 0;

  find(name: Name): T | undefined {
    return this.visible.get(name)?.meaning;
  }

  findHere(name: Name): T | undefined {
    const binding = this.visible.get(name);
    return binding?.depth === this.depth ? binding.meaning : undefined;
  }

  declare(name: Name, meaning: T): void {
    const { depth } = this;
    const binding = { name, meaning, depth, hidden: depth === 0 ? undefined : this.visible.get(name) };
    this.visible.set(name, binding);
    if (depth > 0) this.inner.push(binding);
  }

  /** What the innermost scope has declared. */
  here(): Binding<T>[] {
    let start = this.inner.length;
    while (start > 0 && this.inner[start - 1]!.depth === this.depth) start--;
    return this.inner.slice(start);
  }

  /** Closes every scope deeper than `depth`. */
  leaveTo(depth: number): void {
    const { inner } = this;
    while (inner.length > 0 && inner[inner.length - 1]!.depth > depth) {
      const { name, hidden } = inner.pop()!;
      this.visible.set(name, hidden);
    }
    this.depth = depth;
  }
}
