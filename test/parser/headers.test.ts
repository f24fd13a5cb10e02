import { expect, test } from "vitest";
import { parse } from "../../server/src/frontend/parser/parse";
import { PreambleCache } from "../../server/src/frontend/preprocessor/preamble";
import { hostOf } from "../../server/src/frontend/source-file";
import { standaloneOptions } from "../../server/src/frontend/standalone";
import { run } from "../preprocessor/harness";
import { read } from "./harness";

const system = (text) => ({ "/p/h.h": `#pragma GCC system_header\n${text}` });

test("the body of a header's function is read when it is asked for", () => {
  const input = run('#include "h.h"\n', { "/p/h.h": "static int f(void) { return +; }" });
  const { unit, problems } = parse(input, standaloneOptions());
  expect(problems).toEqual([]);
  expect([unit.definitions[0].body(), unit.definitions[0].body()]).toEqual([undefined, undefined]);
  expect(problems).toMatchObject([{ range: { file: "/p/h.h" }, skipped: ["f"] }]);
});

test("a system header's declarations are read only if something names them", () => {
  const files = system(`typedef struct node node_t; void take(struct node *); enum { ONE = 1, TWO };
    struct outer { struct inner { enum { DEEP = TWO } e; } in; }; struct node { int n; };
    typedef int (*callback)(int), other; static const int table[] = { 1, 2 }, last = 3;
    static inline int helper(void) { return last; } static inline int used(void) { return helper(); }
    static inline int unused(void) { return 0; } extern nonsense broken(void);`);
  const { messages, whole } = read(
    '#include "h.h"\nint f(node_t *n, struct inner i) { other o = DEEP; take(n); return n->n + i.e + used(); }',
    { files },
  );
  expect({ messages, whole }).toEqual({ messages: [], whole: ["helper", "used", "f"] });
  expect(read('#include "h.h"\nint f(void) { return broken(); }', { files }).lost).toEqual(["f"]);
});

test("files that share a preamble share no symbol or type", () => {
  const shared = {
    host: hostOf({ "/p/h.h": "struct S; typedef struct S T; int g(T *);" }),
    preambles: new PreambleCache(),
  };
  const first = read('#include "h.h"\nstruct S { char c; }; int g(T *t) { return t->c; }', shared);
  const second = read('#include "h.h"\nint f(T *t) { return g(t); } int h(T *t) { return t->c; }', shared);
  expect([first.whole, second.whole, second.lost]).toEqual([["g"], ["f"], ["h"]]);
  expect(second.unit.definitions[0].body().block.statements[0].value.callee.operand.symbol.definition).toBeUndefined();
});

test("an error in the project's own header is reported on every save", () => {
  const shared = { host: hostOf({ "/p/h.h": "thing unused(void);" }), preambles: new PreambleCache() };
  for (const body of ["0", "1", "2"]) {
    expect(read(`#include "h.h"\nint f(void) { return ${body}; }`, shared).messages).toEqual([
      "The type 'thing' is not declared",
    ]);
  }
});
