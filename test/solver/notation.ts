/** Terms written as C expressions over a fixed set of variables. */
import { NO_CONSTRAINTS } from "../../server/src/engine/solver/constraints";
import { isComparison } from "../../server/src/engine/solver/operators";
import { createTermTable } from "../../server/src/engine/solver/term-table";
import { fromBig, intKind, wrap } from "../../server/src/support/int";

export const INT = intKind(32, true);
const SIZE = intKind(64, false);
const TYPES = {
  char: intKind(8, true),
  byte: intKind(8, false),
  int: INT,
  unsigned: intKind(32, false),
  long: intKind(64, true),
  size_t: SIZE,
};
const LEVELS = [
  { "|": "or" },
  { "^": "xor" },
  { "&": "and" },
  { "==": "eq", "!=": "ne" },
  { "<": "lt", "<=": "le", ">": "gt", ">=": "ge" },
  { "<<": "shl", ">>": "shr" },
  { "+": "add", "-": "sub" },
  { "*": "mul", "/": "div", "%": "rem" },
];

/** `int i, j, k, n; unsigned u, v, w, m; size_t x, y, z; unsigned char b, c;` and `p` and `q`, two addresses. */
export function scope() {
  const table = createTermTable();
  const atoms = {};
  for (const [names, kind] of Object.entries({ ijkn: INT, uvwm: TYPES.unsigned, xyz: SIZE, bc: TYPES.byte })) {
    for (const name of names) atoms[name] = table.atom(kind, name, 0);
  }
  for (const name of "pq") atoms[name] = table.atom(SIZE, name, 1, 4096, 2 ** 47);

  function term(text) {
    const tokens = text.match(/\w+|[<>=!]=|<<|>>|\S/g);
    const convert = ({ value }, kind) => ({ value: table.cast(value, kind), kind });

    function binary(level) {
      if (level === LEVELS.length) return unary();
      let left = binary(level + 1);
      while (LEVELS[level][tokens[0]]) left = operate(LEVELS[level][tokens.shift()], left, binary(level + 1));
      return left;
    }

    function operate(op, left, right) {
      const isShift = op === "shl" || op === "shr";
      const kinds = isShift ? [INT, left.kind] : [INT, left.kind, right.kind];
      const [kind] = kinds.sort((a, b) => b.bits - a.bits || a.signed - b.signed);
      const [a, b] = [convert(left, kind).value, isShift ? right.value : convert(right, kind).value];
      if (isComparison(op)) return { value: table.compare(op, a, b, kind, INT), kind: INT };
      return { value: table.arithmetic(op, a, b, kind), kind };
    }

    function unary() {
      const token = tokens.shift();
      const zero = { value: 0, kind: INT };
      if (token === "!") return operate("eq", unary(), zero);
      if (token === "-") return operate("sub", zero, unary());
      if (token === "~") return operate("xor", unary(), { value: -1, kind: INT });
      if (atoms[token]) return { value: atoms[token], kind: atoms[token].kind };
      if (token !== "(") {
        const value = fromBig(BigInt(token));
        return { value, kind: wrap(value, INT) === value ? INT : SIZE };
      }
      const type = TYPES[tokens[0]];
      const inner = type ? tokens.shift() : binary(0);
      tokens.shift();
      return type ? convert(unary(), type) : inner;
    }

    return binary(0).value;
  }

  const conditions = (text) => (text === "" ? [] : text.split(",").map(term));
  return {
    table,
    term,
    /** The constraints after conditions that are separated by commas. */
    after: (text) => conditions(text).reduce((known, condition) => known?.assume(condition, true), NO_CONSTRAINTS),
    assumptions: (text) => conditions(text).map((term) => ({ term, low: 0, high: 0, inside: false })),
  };
}
