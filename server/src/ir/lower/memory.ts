/** The instructions that touch memory. */
import type { CType, Field } from "../../frontend/types";
import type { Local, Operand, Site, StringData, WriteKind } from "../ir";
import { UNNUMBERED } from "./builder";
import type { Lowering } from "./context";

/** An object in memory. See `Access` for the meaning of the parts. */
export interface Memory {
  readonly kind: "memory";
  readonly address: Operand;
  readonly offset: number;
  readonly type: CType;
  readonly field: Field | undefined;
  readonly container: CType | undefined;
  readonly site: Site;
  readonly pointerSite: Site | undefined;
}

export function memoryAt(address: Operand, type: CType, site: Site, pointerSite?: Site): Memory {
  return { kind: "memory", address, offset: 0, type, field: undefined, container: undefined, site, pointerSite };
}

export function declare(
  { builder }: Lowering,
  local: Local,
  size: Operand | undefined,
  initialized: boolean,
  site: Site,
) {
  builder.emit({ op: "declare", id: UNNUMBERED, site, local, size, initialized });
}

export function addressOfLocal({ builder }: Lowering, local: Local, site: Site): Operand {
  return builder.compute({ op: "address", id: UNNUMBERED, site, target: builder.temporary(), local });
}

export function load({ builder }: Lowering, memory: Memory): Operand {
  const { address, offset, type, field, container, site, pointerSite } = memory;
  return builder.compute({
    op: "load",
    id: UNNUMBERED,
    site,
    address,
    offset,
    type,
    field,
    container,
    placeSite: site,
    pointerSite,
    target: builder.temporary(),
  });
}

export function store(
  { builder }: Lowering,
  memory: Memory,
  value: Operand,
  write: WriteKind,
  site: Site,
  valueSite: Site,
) {
  const { address, offset, type, field, container, site: placeSite, pointerSite } = memory;
  builder.emit({
    op: "store",
    id: UNNUMBERED,
    site,
    address,
    offset,
    type,
    field,
    container,
    placeSite,
    pointerSite,
    value,
    write,
    valueSite,
  });
}

export function fill(
  { builder }: Lowering,
  { address, offset }: Memory,
  size: number,
  data: StringData | undefined,
  site: Site,
) {
  builder.emit({ op: "fill", id: UNNUMBERED, site, address, offset, size, data });
}
