/**
 * A node of the trie: a bitmap of the branches in use, then two slots for each of them, which hold either a key and its
 * value or `CHILD` and a node. One flat array keeps an update to one allocation a level.
 */
type Node = readonly unknown[];

const CHILD = -1;
/** Sixteen branches: wider nodes cost more to copy than their shallower trie saves. */
const BITS = 4;
const MASK = (1 << BITS) - 1;
const EMPTY_NODE: Node = [0];

/** A persistent map from non-negative 32-bit integers. An update shares all but one path with the old map. */
export class IntMap<V> {
  private static readonly EMPTY = new IntMap<never>(EMPTY_NODE, 0);

  private constructor(
    private readonly root: Node,
    readonly size: number,
  ) {}

  static empty<V>(): IntMap<V> {
    return IntMap.EMPTY;
  }

  get(key: number): V | undefined {
    let node = this.root;
    for (let rest = key; ; rest >>>= BITS) {
      const bitmap = node[0] as number;
      const bit = 1 << (rest & MASK);
      if ((bitmap & bit) === 0) return undefined;
      const slot = slotOf(bitmap, bit);
      const found = node[slot] as number;
      if (found !== CHILD) return found === key ? (node[slot + 1] as V) : undefined;
      node = node[slot + 1] as Node;
    }
  }

  /** `this` if the key has that value already. */
  set(key: number, value: V): IntMap<V> {
    const root = insert(this.root, 0, key, value);
    return root === this.root ? this : new IntMap(root, this.size + keysAdded);
  }

  /** `this` if there is no such key. */
  delete(key: number): IntMap<V> {
    const root = remove(this.root, 0, key);
    return root === this.root ? this : new IntMap(root, this.size - 1);
  }

  /** The order depends only on which keys there are. It is not ascending. */
  forEach(visit: (value: V, key: number) => void): void {
    visitAll(this.root, visit);
  }
}

function slotOf(bitmap: number, bit: number): number {
  let count = bitmap & (bit - 1);
  count -= (count >> 1) & 0x5555;
  count = (count & 0x3333) + ((count >> 2) & 0x3333);
  count = (count + (count >> 4)) & 0x0f0f;
  return 1 + 2 * ((count + (count >> 8)) & 0x1f);
}

/** The second result of `insert`, kept here so that returning it allocates nothing. */
let keysAdded = 0;

function insert(node: Node, shift: number, key: number, value: unknown): Node {
  const bitmap = node[0] as number;
  const bit = 1 << ((key >>> shift) & MASK);
  const slot = slotOf(bitmap, bit);
  if ((bitmap & bit) === 0) {
    keysAdded = 1;
    const wider = new Array<unknown>(node.length + 2);
    wider[0] = bitmap | bit;
    for (let i = 1; i < slot; i++) wider[i] = node[i];
    wider[slot] = key;
    wider[slot + 1] = value;
    for (let i = slot; i < node.length; i++) wider[i + 2] = node[i];
    return wider;
  }
  const found = node[slot] as number;
  const held = node[slot + 1];
  if (found === key) {
    keysAdded = 0;
    return held === value ? node : replace(node, slot, key, value);
  }
  const below = shift + BITS;
  const child = found === CHILD ? (held as Node) : [1 << ((found >>> below) & MASK), found, held];
  const updated = insert(child, below, key, value);
  return updated === child ? node : replace(node, slot, CHILD, updated);
}

function remove(node: Node, shift: number, key: number): Node {
  const bitmap = node[0] as number;
  const bit = 1 << ((key >>> shift) & MASK);
  if ((bitmap & bit) === 0) return node;
  const slot = slotOf(bitmap, bit);
  if (node[slot] === key) {
    const narrower = new Array<unknown>(node.length - 2);
    narrower[0] = bitmap ^ bit;
    for (let i = 1; i < slot; i++) narrower[i] = node[i];
    for (let i = slot + 2; i < node.length; i++) narrower[i - 2] = node[i];
    return narrower;
  }
  if (node[slot] !== CHILD) return node;
  const child = remove(node[slot + 1] as Node, shift + BITS, key);
  if (child === node[slot + 1]) return node;
  const isLoneEntry = child.length === 3 && child[1] !== CHILD;
  return isLoneEntry ? replace(node, slot, child[1] as number, child[2]) : replace(node, slot, CHILD, child);
}

function replace(node: Node, slot: number, key: number, held: unknown): Node {
  const copy = node.slice();
  copy[slot] = key;
  copy[slot + 1] = held;
  return copy;
}

function visitAll<V>(node: Node, visit: (value: V, key: number) => void): void {
  for (let slot = 1; slot < node.length; slot += 2) {
    const key = node[slot] as number;
    if (key === CHILD) visitAll(node[slot + 1] as Node, visit);
    else visit(node[slot + 1] as V, key);
  }
}
