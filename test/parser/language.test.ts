import { describe, expect, test } from "vitest";
import { spellType } from "../../server/src/frontend/type-spelling";
import { accept, expressionIn, read, show } from "./harness";

const DECLARATIONS = `char c; unsigned char uc; int i; unsigned u; long l; float x; double d; int a[3]; int *p; const char *s; void *v;
  struct S { int n; unsigned b : 3; unsigned w : 32; struct { char in; }; } st, *sp; const struct S cs;
  enum E { A } e; _Atomic int ai; int old(); int proto(long, ...); typedef int T; typedef int V __attribute__((vector_size(16))); V vec;`;

describe("conversions are explicit", () => {
  test.each([
    ["c + uc", "(add <int>c <int>uc)"],
    ["i < u", "(lt <unsigned int>i u)"],
    ["u * l", "(mul <long>u l)"],
    ["c << l", "(shl <int>c l)"],
    ["x + i", "(add x <float>i)"],
    ["2 + a", "(add 2 (decay a))"],
    ["1[a]", "(subscript (decay a) 1)"],
    ["p == 0", "(eq p <int *>0)"],
    ["(void *)0 != p", "(ne <int *>(void *)0 p)"],
    ["c = d", "(assign c <char>d)"],
    ["c += 1L", "(add c 1)"],
    ["st.b - 1", "(sub <int>st.b 1)"],
    ["st.w - 1", "(sub st.w <unsigned int>1)"],
    ["sp->in", "sp->?.in"],
    ["i ? p : 0", "(conditional i p <int *>0)"],
    ["c ?: l", "(conditional c l)"],
    ["old(c, x, a)", "old(<int>c, <double>x, (decay a))"],
    ["proto(c, c)", "proto(<long>c, <int>c)"],
    ["(T)*p", "(T)(dereference p)"],
    ["int T = 0; (T)*i", "(mul T i)"],
    ["i - 1 - 2 * 3 || i && !p", "(or (sub (sub i 1) (mul 2 3)) (and i (not p)))"],
    ["_Generic(a, char *: 1, int *: 2, default: 3)", "2"],
    ["__builtin_choose_expr(sizeof(int) == 4, c, d)", "c"],
    ["__builtin_expect(i, 0)", "__builtin_expect(<long>i, <long>0)"],
    ["__builtin_add_overflow(c, l, p)", "__builtin_add_overflow(c, l, p)"],
    ["__atomic_store_n(&l, 1, 0)", "__atomic_store_n((address l), <long>1, 0)"],
  ])("%s", (text, tree) => expect(show(expressionIn(DECLARATIONS, text))).toBe(tree));
});

describe("expressions have their types", () => {
  test.each([
    ["&a", "int (*)[3]"],
    ["p - p", "long"],
    ["cs.n", "const int"],
    ["i ? s : v", "const void *"],
    ["i ? p : (void *)0", "int *"],
    ["0, a", "int *"],
    ["({ c; })", "char"],
    ["({ c; int z; })", "void"],
    ["(int[]){ [4] = 1 }", "int[5]"],
    ['"a" L"bc"', "int[4]"],
    ["__func__", "char[2]"],
    ["1.0fi", "_Complex float"],
    ["__real__ (d + 1.0fi)", "double"],
    ["3uwb + (unsigned _BitInt(5))1", "unsigned _BitInt(5)"],
    ["(__int128)1 + 1ull", "__int128"],
    ["vec < 1", "int __attribute__((vector_size(16)))"],
    ["vec[1]", "int"],
    ["ai + 1", "int"],
    ["e + 0", "unsigned int"],
    ["__auto_type z = a; z", "int *"],
    ["typeof(cs) *z; z", "const struct S *"],
    ["int (*(*z)[2])(char, ...); z", "int (*(*)[2])(char, ...)"],
    ["unsigned z __attribute__((mode(QI))); z", "unsigned char"],
    ["const int n = 2; static int z[n]; z", "int[2]"],
    ["int z[i][2]; z", "int[*][2]"],
    ["malloc(1)", "void *"],
    ["strlen(s)", "unsigned long"],
    ["unknown(s)", "int"],
    ["index(1, 2, 3)", "char *"],
    ["__builtin_sqrtf(1)", "float"],
    ["__builtin_object_size(p, 0)", "unsigned long"],
    ["__builtin_bswap64(1)", "unsigned long"],
    ["__sync_fetch_and_add(&c, 1)", "char"],
    ["__sync_bool_compare_and_swap(&p, 0, 0)", "_Bool"],
    ["__c11_atomic_load(&ai, 0)", "int"],
    ["__builtin_va_list ap; __builtin_va_arg(ap, char *)", "char *"],
    ["__builtin_offsetof(struct S, in)", "unsigned long"],
    ["l: &&l", "void *"],
  ])("%s", (text, type) => expect(spellType(expressionIn(DECLARATIONS, text).type)).toBe(type));
});

test.each([
  [
    "K&R and implicit int",
    "static n; f(a, b, c) register char *b; double c; { return g(a) + n; } main() { return f(1); }",
  ],
  ["a function that returns a pointer to one", "void (*on(int n, void (*h)(int)))(int) { return n ? h : 0; }"],
  [
    "typedef names that are hidden",
    "typedef int T; void f(int T) { T = 1; } void g(void) { T T; T = 2; } struct S { T T; }; void h(void) { T: goto T; }",
  ],
  [
    "attributes everywhere",
    "#define A __attribute__((unused))\nA struct A S { A int A a A, b : 2 A; } A s A, A *A p; enum A E { X A = 1 } A; A int A f(A int (A *g)(void) A) A; void h(void) { l: A; switch (1) { case 1: A; default:; } }",
  ],
  ["local labels", "#define M ({ __label__ out; goto out; out: 1; })\nint f(void) { return M + M; }"],
  [
    "computed goto and case ranges",
    "int f(int n) { static void *t[] = { &&a }; switch (n) { case 1 ... 3: goto *t[0]; } a: return 0; }",
  ],
  [
    "asm",
    'asm("nop"); extern int g(void) asm("h"); int f(int n) { register int r asm("eax"); asm volatile goto("" : [o] "=r"(r) : "r"(n) : "memory" : l); l: return r; }',
  ],
  [
    "flexible arrays",
    'struct S { int n; char t[]; }; struct S s = { 1, "abc" }, t = { 2, { 1, 2 } }; struct Z { int z[0]; }; struct E {};',
  ],
  [
    "old designators and casts to unions",
    "union U { int i; char *p; }; union U u = { p: 0 }; int a[] = { [1] 2 }; void f(void) { u = (union U)1; }",
  ],
  [
    "transparent unions",
    "typedef union { int *i; char *c; } U __attribute__((transparent_union)); void g(U); void f(char *c) { g(c); g(0); }",
  ],
  [
    "what compilers only warn of",
    "int f(char *s) { int *p = s; long n = p; p = n; if (p == n) return; return s; } void g(void) { return f(0); } int a[1] = { 1, 2 };",
  ],
  [
    "variable lengths",
    "void g(int, int[*][*]); int f(int n, int m[static n][n]) { typedef int R[n]; R r; return sizeof r + sizeof(int[n]) + (*(int (*)[n])m)[0]; }",
  ],
  [
    "a hand-written offsetof as a constant",
    "struct S { int a, b[4]; }; char z[(long)&((struct S *)0)->b[2] == 12 ? 1 : -1];",
  ],
  ["types of Apple's blocks", "typedef void (^B)(void); void run(B, int (^)(int)); void f(B b) { b(); }"],
])("accepts %s", (_, text) => expect(read(text).messages).toEqual([]));

test("accepts C23", () => {
  const text = `enum E : unsigned char { A = 255 }; constexpr int N = 1'0; static_assert(sizeof(enum E) == 1 && N == 10);
    [[nodiscard, gnu::nonnull(1)]] bool f(int *p [[maybe_unused]], int) {
      auto q = p; typeof_unqual(N) z[N] = {}; alignas(16) char c = u8'a';
      switch (*q) { case N: [[fallthrough]]; default: int y; }
      if (p == nullptr) goto end; return true; end: }`;
  const [{ symbol }] = accept(text, { standard: 2023 }).definitions;
  expect(symbol.attributes).toEqual([
    { name: "warn_unused_result", args: [] },
    { name: "nonnull", args: [1] },
  ]);
});

test.each([
  ["int f(void) { return y; }", "'y' is not declared"],
  ["int f(void) { return 1 }", "Expected ';', but found '}'"],
  ["struct S { int a; } s; int f(void) { return s.b; }", "'struct S' has no member 'b'"],
  ["struct S; int f(struct S *s) { return s->b; }", "The type 'struct S' is incomplete"],
  ["int g(int); int f(void) { return g(); }", "This function takes 1 argument, but is given 0"],
  ["int f(double d) { return *(int *)d; }", "A value of type 'double' cannot be cast to 'int *'"],
  ["int f(void) { 1 = 2; }", "This cannot be assigned to"],
  ["int f(void) { goto l; }", "The label 'l' is not defined"],
  ["int f(void) { break; }", "This 'break' is outside any loop"],
  ["int f(int n) { switch (n) { case 1: case 2 - 1:; } }", "This 'switch' has two cases for 1"],
  ["int f(void) { return 09; }", "'09' is not a valid number"],
  ['int f(void) { _Static_assert(0, "no"); }', "A static assertion fails: no"],
  ["int f(void) { int a; int a; }", "'a' is already declared in this scope"],
])("refuses %s", (text, message) => {
  const { messages, lost, whole } = read(text);
  expect({ messages, lost, whole }).toEqual({ messages: [message], lost: ["f"], whole: [] });
});

test("a node's span leaves out its own parentheses and holds its operands'", () => {
  const { definitions, sources } = accept("int f(int a) { return ((a + 1) * (a)); }");
  const { value } = definitions[0].body().block.statements[0];
  expect([value, value.left, value.right].map((node) => sources.text(node))).toEqual(["(a + 1) * (a)", "a + 1", "a"]);
  expect(sources.spelling(value.at)).toBe("*");
});

test("declarations of one thing share a symbol", () => {
  const { variables, definitions } = accept(`extern int a[]; int a[4]; int t[]; extern int e; static int g();
    _Noreturn int g(int *p __attribute__((nonnull))); int g(int *q) { extern int e; return e; }`);
  expect(variables.map(({ type, isDefined }) => [spellType(type), isDefined])).toEqual([
    ["int[4]", true],
    ["int[1]", true],
    ["int", false],
  ]);
  const [{ symbol, body }] = definitions;
  expect(symbol).toMatchObject({
    linkage: "internal",
    parameterNames: ["q"],
    type: { noreturn: true, prototyped: true },
  });
  expect(symbol.attributes.map(({ name, args }) => name + args)).toEqual(["noreturn", "nonnull1"]);
  expect(body.call(definitions[0]).block.statements[0].value.variable).toBe(variables[2]);
});

test("tells which inline definitions give nothing to link with", () => {
  const { definitions } =
    accept(`inline void a(void) {} inline void b(void) {} extern void b(void); static inline void c(void) {}
    __attribute__((gnu_inline)) extern inline void d(void) {} __attribute__((gnu_inline)) inline void e(void) {}`);
  expect(definitions.filter(({ isInlineOnly }) => isInlineOnly).map(({ symbol }) => symbol.name)).toEqual(["a", "d"]);
});

test("finds what suppress attributes cover", () => {
  const { unit, suppressed } = read(`__attribute__((suppress)) void g(void) {}
    void f(int *p) { [[clang::suppress]] *p = 1; int a __attribute__((suppress("x"))) = 2; if (a) [[clang::suppress]] { a++; } }`);
  expect(suppressed.map((span) => unit.sources.text(span))).toEqual([
    "__attribute__((suppress)) void g(void) {}",
    "[[clang::suppress]] *p = 1;",
    'int a __attribute__((suppress("x"))) = 2;',
    "[[clang::suppress]] { a++; }",
  ]);
});
