/**
 * An interned spelling: a small dense integer, good as an array index. There is one table for each thread, so that
 * lexed headers serve every unit. The numbers depend on what the thread saw before: never store, hash or sort by them.
 */
export type Name = number;

/** The empty spelling. */
export const NO_NAME: Name = 0;

const spellings: string[] = [""];
/** Open addressing, at most half full. A slot is two numbers: a name (0 if free) and its hash. */
let slots = new Int32Array(2 << 14);

export function spell(name: Name): string {
  return spellings[name]!;
}

/** Every name so far is below this. */
export function nameCount(): number {
  return spellings.length;
}

export function intern(text: string): Name {
  return text === "" ? NO_NAME : internSlice(text, 0, text.length);
}

/** Interns a non-empty part of `text`, allocating only if it is new. */
export function internSlice(text: string, start: number, end: number): Name {
  let hash = 0;
  for (let i = start; i < end; i++) hash = extendHash(hash, text.charCodeAt(i));
  return internHashed(text, start, end, hash);
}

export function extendHash(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193);
}

/** As `internSlice`, for a scanner that has folded `extendHash` over the characters, from 0, on its way. */
export function internHashed(text: string, start: number, end: number, hash: number): Name {
  const mask = slots.length - 2;
  for (let slot = firstSlot(hash) & mask; ; slot = (slot + 2) & mask) {
    const name = slots[slot]!;
    if (name === NO_NAME) return add(text.slice(start, end), hash, slot);
    if (slots[slot + 1] !== hash) continue;
    const known = spellings[name]!;
    if (known.length !== end - start) continue;
    let same = 0;
    while (same < known.length && known.charCodeAt(same) === text.charCodeAt(start + same)) same++;
    if (same === known.length) return name;
  }
}

function firstSlot(hash: number): number {
  return (hash ^ (hash >>> 15)) << 1;
}

function add(slice: string, hash: number, slot: number): Name {
  // V8 makes a long slice a view of its whole file, which the table would then keep alive. This copies it.
  const name = spellings.push(slice.length < 13 ? slice : ` ${slice}`.slice(1)) - 1;
  slots[slot] = name;
  slots[slot + 1] = hash;
  if (name * 4 > slots.length) grow();
  return name;
}

function grow(): void {
  const old = slots;
  slots = new Int32Array(old.length * 4);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from] === NO_NAME) continue;
    let slot = firstSlot(old[from + 1]!) & mask;
    while (slots[slot] !== NO_NAME) slot = (slot + 2) & mask;
    slots[slot] = old[from]!;
    slots[slot + 1] = old[from + 1]!;
  }
}
