import { describe, expect, test } from "vitest";
import { directCalls } from "../../server/src/ir/call-graph";
import { lowered, unitOf } from "./harness";

function factsIn(source) {
  const { program } = unitOf(source);
  return (key) => program.global(program.globalByKey(key));
}

describe("what is known of a global", () => {
  const facts = factsIn(`
    static int quiet = 4, assigned, element[2], pointed, in_table, in_broken_code, kept __attribute__((used));
    static volatile int port;
    static int *table[] = { &in_table };
    const int exported_constant = 1;
    int exported = 1, weak __attribute__((weak)) = 2;
    extern const int elsewhere;
    int *f(int i) { static int calls, step = 2; calls += step; assigned = element[i] = quiet; return &pointed; }
    void broken(void) { in_broken_code = = 1; }`);

  test.each(["quiet@/a.c", "table@/a.c", "exported_constant", "f::step"])("%s keeps its value", (key) => {
    expect(facts(key)).toMatchObject({ neverWritten: true, initializer: [expect.anything()] });
  });

  test.each(["assigned", "element", "pointed", "in_table", "in_broken_code", "kept", "port"])(
    "%s may change",
    (name) => {
      expect(facts(`${name}@/a.c`).neverWritten).toBe(false);
    },
  );

  test("other units may write, point to or define what has external linkage", () => {
    expect(facts("exported")).toMatchObject({ neverWritten: false, addressTaken: true });
    expect(facts("weak").initializer).toBeUndefined();
    expect(facts("elsewhere").initializer).toBeUndefined();
  });

  test("writing an element does not let the address go", () => {
    expect(facts("element@/a.c").addressTaken).toBe(false);
    expect(facts("f::calls")).toMatchObject({ neverWritten: false, addressTaken: false });
  });
});

test("a static initializer is sorted, and a later designator wins", () => {
  const { initializer } = factsIn(`
    int list[4];
    struct { int *p; char text[4]; unsigned bits : 3; short zero; } s =
      { .bits = 13, .text = "abc", .text[1] = 'x', .p = &list[1] + 2, .zero = 0 };`)("s");
  expect(
    initializer.map(({ offset, value }) => [offset, value.value ?? `${value.global.name}+${value.offset}`]),
  ).toEqual([
    [0, "list+12"],
    [8, 97],
    [9, 120],
    [10, 99],
    [12, 5],
  ]);
});

test("a weak function can be analyzed, but callers cannot rely on its body", () => {
  const { program } = unitOf("__attribute__((weak)) int hook(void) { return 1; } static int own(void) { return 2; }");
  expect(program.lower(program.syntax.definitions[0]).ref.name).toBe("hook");
  expect(program.definition(program.functionByKey("hook"))).toBeUndefined();
  expect(program.definition(program.functionByKey("own@/a.c")).ref.isStatic).toBe(true);
});

test.each([
  ["p->next->list[i+1]", "p->next->list[i + 1]"],
  ["(*p).inner", "(*p).inner"],
  ["((i)) - (i - 1) * (char)i", "i - (i - 1) * (char)i"],
  ["i ? -i : sizeof(struct node *)", "i ? -i : sizeof(struct node *)"],
  ["LIMIT + 'a'", "LIMIT + 'a'"],
  ["NEXT(p)->inner", "NEXT(p)->inner"],
  ["SAME(i) + 1", "i + 1"],
  ["use(i, p->next->next->next->next->next->next->next)", "use(...)"],
  ["({ i; })", undefined],
])("%s is spelled %s", (written, spelled) => {
  const fn = lowered(`
    #define LIMIT (4 * 8)
    #define NEXT(node) ((node)->next)
    #define SAME(x) ((x))
    struct node { struct node *next; int list[2]; union { int inner; }; };
    int use(int, ...);
    void f(struct node *p, int i) { use(0, ${written}); }`);
  expect(fn.unit.spell(directCalls(fn).at(-1).call.args[1].site)).toBe(spelled);
});

test("a part of a macro's body is spelled with the arguments put in", () => {
  const fn = lowered(`
    #define RELEASE(node) release((node)->next)
    struct node { struct node *next; };
    void release(void *);
    void f(struct node *p) { RELEASE(p + 1); }`);
  expect(fn.unit.spell(directCalls(fn)[0].call.args[0].site)).toBe("(p + 1)->next");
});
