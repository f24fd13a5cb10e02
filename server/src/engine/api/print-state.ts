import { type Cell, FAR, Repeated, StaticData } from "../memory/cells";
import { Origin } from "../memory/origin";
import type { State } from "../state/state";
import { dumpValue, nameAtom, nameObject, nameOrigin } from "../values/show";

function printCell({ start, end, source }: Cell): string {
  const edge = (bit: number): string => (Math.abs(bit) >= FAR ? "" : String(bit / 8));
  const content =
    source instanceof Origin
      ? `as in ${nameOrigin(source)}`
      : source instanceof Repeated
        ? `each byte ${dumpValue(source.byte)}`
        : source instanceof StaticData
          ? "constant data"
          : dumpValue(source);
  return `[${edge(start)}..${edge(end)}] ${content}`;
}

export function printState({ frame, registers, memory, constraints, tables }: State): string {
  const objects: string[] = [];
  memory.forEach(({ object, cells }) => objects.push(`${nameObject(object)}: ${cells.map(printCell).join(", ")}`));
  const sections = {
    Variables: frame.fn.registerLocals.map(({ name, register }) => `${name} = ${dumpValue(registers[register]!)}`),
    Memory: objects.sort(),
    Constraints: constraints.describe(nameAtom),
    Checkers: tables
      .entries()
      .map(({ table, key, record }) => `${table.name}${key ? ` ${dumpValue(key)}` : ""}: ${table.summary(record)}`),
  };
  const lines = Object.entries(sections).flatMap(([title, rows]) => [`${title}:`, ...rows.map((row) => `  ${row}`)]);
  return [`State in ${frame.fn.ref.name}`, ...lines].join("\n");
}
