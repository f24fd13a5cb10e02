import fc from "fast-check";
import { expect, test } from "vitest";
import { IntMap } from "../../server/src/support/int-map";

const key = fc.oneof(
  fc.nat(40),
  fc.nat(600),
  fc.nat(7).map((n) => n << 28),
  fc.maxSafeNat().map((n) => n % 2 ** 31),
);
const edits = fc.array(fc.tuple(key, fc.option(fc.nat(3), { freq: 3 })), { maxLength: 300, size: "max" });

function entries(map) {
  const found = [];
  map.forEach((value, key) => found.push([key, value]));
  return found;
}

test("acts as a Map does, leaves old versions alone, and orders by the keys only", () => {
  const property = fc.property(edits, (steps) => {
    const model = new Map();
    let map = IntMap.empty();
    for (const [key, value] of steps) {
      const [old, held] = [map, model.get(key)];
      map = value === null ? map.delete(key) : map.set(key, value);
      if (value === null) model.delete(key);
      else model.set(key, value);
      const isUnchanged = held === model.get(key);
      if (map.get(key) !== model.get(key) || map.size !== model.size) return false;
      if (old.get(key) !== held || (map === old) !== isUnchanged) return false;
    }
    expect(new Map(entries(map))).toEqual(model);
    const rebuilt = [...model].reverse().reduce((other, [key, value]) => other.set(key, value), IntMap.empty());
    expect(entries(rebuilt)).toEqual(entries(map));
    return true;
  });
  fc.assert(property, { seed: 1 });
});

test("counts a key whose value is undefined", () => {
  const map = IntMap.empty().set(3, undefined);
  expect([map.size, map.set(3, 1).size, map.delete(3).size]).toEqual([1, 1, 0]);
});
