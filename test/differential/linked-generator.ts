// Seeded programs of several files that are correct by construction: whatever fails, nothing leaks or is freed twice.
// Each place for a block holds null or the only pointer to it. `next` is set by the callers alone. The pointers that
// functions link or return are written through only just before a return, as the engine takes an unknown pointer to
// lead to an object of its own.
import { Dice } from "./dice";

const HEADER = `typedef unsigned long size_t;
typedef struct { long state; } pthread_mutex_t;
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *), abort(void);
void *memset(void *, int, size_t), *memcpy(void *, const void *, size_t);
int pthread_mutex_lock(pthread_mutex_t *), pthread_mutex_unlock(pthread_mutex_t *);
struct pair { int left, right; int *where; };
struct box { int size, spare; int *data; };
struct node { int tag, count, list[4]; short low; unsigned char mark, bits : 3, more : 5; int last;
  struct node *next, *peer; int *data; struct box *box; };
extern struct node root, *current;
extern int total, *cache;
extern pthread_mutex_t gate;
struct box *box_new(int size);
void box_free(struct box *box), enter(void), leave(void);
#define PARAMETERS struct node *a, struct node *b, int *out, int x, int depth
#define OWNER(middle) ((struct node *)((char *)(middle) - __builtin_offsetof(struct node, list[2])))
extern const struct methods { int (*first)(PARAMETERS), (*second)(PARAMETERS); } tables[2];
extern int (*hook)(PARAMETERS);
`;

const BASE = `struct node root, *current;
int total, *cache;
pthread_mutex_t gate;
void enter(void) { pthread_mutex_lock(&gate); }
void leave(void) { pthread_mutex_unlock(&gate); }
struct box *box_new(int size) {
  struct box *box = calloc(1, sizeof *box);
  if (!box) return 0;
  box->size = size;
  if (size > 1 && !(box->data = calloc(1, sizeof(int)))) { free(box); return 0; }
  return box;
}
void box_free(struct box *box) { if (box) { free(box->data); free(box); } }
`;

/** The result and the last parameter of each kind of function. */
const KINDS = {
  work: ["int"],
  act: ["void"],
  /** Gives a new block, or null. */
  make: ["int *"],
  /** Sets its output to a new block if it returns 0, and leaves it alone otherwise. */
  fill: ["int", "int **made"],
  /** Takes the block over. */
  take: ["void", "int *given"],
  /** Takes the block over if it returns 0. */
  offer: ["int", "int *given"],
  find: ["struct node *"],
  point: ["int *"],
  /** Is given the middle of a node's list. */
  inner: ["int", "int *middle"],
  turn: ["struct pair", "struct pair pair"],
  /** Holds the lock if it returns 0. */
  lock: ["int"],
};
const FUNCTIONS = 10;
const FILES = 3;

class Generator extends Dice {
  functions = Array.from({ length: FUNCTIONS }, (_, index) => ({
    index,
    name: `f${index}`,
    kind: index < 2 ? "work" : this.pick(["work", "act", ...Object.keys(KINDS)]),
  }));
  own = this.functions[0];
  /** The nodes that are known not to be null. */
  nodes = [];
  names = 0;

  small = () => this.pick([0, 0, 1, 1, 2, 3, 5, -1, -2]);
  node = () => (this.below(8) ? this.pick(this.nodes) : "(&root)");
  slot = () => this.pick([`${this.node()}->data`, `${this.node()}->data`, "cache", "own"]);

  place() {
    const member = () => `${this.node()}->${this.pick(["tag", "tag", "count", "last", `list[${this.below(4)}]`])}`;
    const special = {
      inner: ["middle[-1]", "middle[(x & 3) - 2]", "middle[-(x & 1)]", "OWNER(middle)->tag", "*middle"],
      turn: ["pair.left", "pair.right", "*pair.where"],
    }[this.own.kind];
    if (special && this.below(2)) return this.pick(special);
    const rare = () =>
      this.pick([
        ...["low", "mark", "bits", "more", "list[x & 3]"].map((name) => `${this.node()}->${name}`),
        `(${this.node()}->list + 2)[(x & 3) - 2]`,
      ]);
    return this.oneOf(member, member, member, rare, () => this.pick(["*out", "*out", "total", "r"]));
  }

  value() {
    const plain = () => this.pick([this.place(), this.place(), "x", "r"]);
    return this.oneOf(
      this.small,
      this.small,
      plain,
      plain,
      () => `${plain()} + ${this.small()}`,
      () => `((${plain()} ${this.pick(["+", "-", "^", "*"])} ${plain()}) & 7)`,
      () => `(${this.pick(["unsigned char", "short", "_Bool"])})${plain()}`,
    );
  }

  condition() {
    const compare = (left) => `${left} ${this.pick(["<", ">", "==", "!=", ">=", "<="])} ${this.small()}`;
    return this.oneOf(
      () => compare("x"),
      () => compare(this.pick(["r", "depth", "(unsigned)x"])),
      () => compare(this.place()),
      () => `${this.place()} ${this.pick(["<", "==", "!="])} ${this.place()}`,
      () => this.pick(["x & 1", "!(x & 2)", `!${this.slot()}`, this.slot()]),
      () => `(${compare("x")} ${this.pick(["&&", "||"])} ${compare(this.place())})`,
    );
  }

  /** Names a pointer that may be null, and makes code in which it is not. */
  withNode(make) {
    const name = `n${this.names++}`;
    const from = this.pick(["b", `${this.node()}->next`]);
    this.nodes.push(name);
    const body = make(name);
    this.nodes.pop();
    return [name, from, body];
  }

  store() {
    return this.oneOf(
      () => `${this.place()} = ${this.value()};`,
      () => `${this.place()} = ${this.value()};`,
      () => `${this.place()}${this.pick(["++", "--"])};`,
    );
  }

  ownership() {
    const [slot, other, node] = [this.slot(), this.slot(), this.node()];
    const failure = () => (this.below(2) ? this.exit(true) : ";");
    const allocation = this.pick(["malloc(sizeof(int))", "calloc(1, sizeof(int))"]);
    return this.oneOf(
      () => `free(${slot}); ${slot} = 0;`,
      () => `if (${slot}) { free(${slot}); ${slot} = 0; }`,
      () => `if (!${slot}) { int *t = ${allocation}; if (t) { *t = ${this.value()}; ${slot} = t; } else ${failure()} }`,
      () => `{ int *t = ${slot}; ${slot} = 0; free(${other}); ${other} = t; }`,
      () => `if (${slot}) { int *t = realloc(${slot}, 2 * sizeof(int)); if (t) ${slot} = t; else ${failure()} }`,
      () => `if (${slot}) ${this.pick([`*${slot} = ${this.value()}`, `r = *${slot}`])};`,
      () => `if (!${node}->box && !(${node}->box = box_new(x))) ${failure()}`,
      () => `box_free(${node}->box); ${node}->box = 0;`,
    );
  }

  call() {
    const isBack = this.own.index === 0 || this.below(7) === 0;
    if (this.own.index === 0 && this.below(2)) return this.store();
    const callee = this.pick(isBack ? this.functions : this.functions.slice(0, this.own.index));
    const first = this.node();
    const second = this.pick(["b", "b", "0", `${first}->next`, this.node()]);
    const out = this.pick(["out", "out", "&r", "&r", "&total", `&${this.node()}->count`]);
    const list = `${first}, ${second}, ${out}, ${this.value()}, ${isBack ? "depth - 1" : this.pick(["depth", "0"])}`;
    const call = (last?) => `${callee.name}(${list}${last ? `, ${last}` : ""})`;
    const slot = this.slot();
    const keep = `free(${slot}); ${slot} = t;`;
    const use = (text) =>
      this.oneOf(
        () => `${text};`,
        () => `r = ${text};`,
        () => `if (${text} ${this.pick(["< 0", "", "== 0", "> 1"])}) ${this.exit()}`,
      );
    const indirect = ["hook", "tables[x & 1].first", "tables[1].second"];
    const isIndirect = this.own.index > 1 && this.below(3) === 0;
    const text = {
      work: () => use(isIndirect ? `${this.pick(indirect)}(${list})` : call()),
      act: () => `${call()};`,
      make: () => `{ int *t = ${call()}; ${keep} }`,
      fill: () => `{ int *t; if (${call("&t")} == 0) { r = *t; ${keep} } }`,
      take: () => `{ int *t = ${slot}; ${slot} = 0; ${call("t")}; }`,
      offer: () => `{ int *t = ${slot}; ${slot} = 0; if (${call("t")} != 0) free(t); }`,
      find: () => `{ struct node *t = ${call()}; if (t) ${this.lastWrite("t->tag")} }`,
      point: () => `{ int *t = ${call()}; if (t) ${this.lastWrite("*t")} }`,
      inner: () => use(call(`&${this.node()}->list[2]`)),
      turn: () =>
        `{ struct pair t = { x, 1, &${this.node()}->last }; t = ${call("t")}; r = t.left; ${this.below(2) ? "" : this.lastWrite("*t.where")} }`,
      lock: () => `if (${call()} == 0) { ${this.store()} leave(); }`,
    }[callee.kind]();
    return isBack ? `if (depth > 0) { ${text} }` : text;
  }

  /** A write through a pointer that may lead anywhere, with nothing read after it. */
  lastWrite(place) {
    const isPlain = ["work", "act", "inner"].includes(this.own.kind);
    if (!isPlain) return `r = ${place};`;
    return `{ ${place} = ${this.small()}; free(own); return${this.own.kind === "act" ? "" : ` ${this.small()}`}; }`;
  }

  exit(fails = this.below(3) === 0) {
    const code = this.pick([-1, -1, -2, 1]);
    const slot = this.slot();
    const handOver = this.pick(["free(given);", `free(${slot}); ${slot} = given;`]);
    const give = (value) => `{ ${KINDS[this.own.kind][0]} result = ${value}; free(own); return result; }`;
    const text = {
      work: () => give(fails ? code : this.value()),
      inner: () => give(fails ? code : this.value()),
      act: () => "free(own); return;",
      make: () =>
        fails
          ? give(0)
          : this.pick([
              "return own;",
              "free(own); return calloc(1, sizeof(int));",
              `int *t = ${slot}; ${slot} = 0; free(own); return t;`,
            ]),
      fill: () =>
        fails ? give(code) : "if (!own && !(own = calloc(1, sizeof(int)))) return -1; *made = own; return 0;",
      take: () => `${handOver} free(own); return;`,
      offer: () => (fails ? give(code) : `${handOver} ${give(0)}`),
      find: () => give(fails ? 0 : this.pick([this.node(), this.node(), "b", `${this.node()}->next`])),
      point: () => give(fails ? 0 : `&${this.node()}->${this.pick(["tag", "count", "list[x & 3]"])}`),
      turn: () => give(this.pick(["pair", `{ ${this.value()}, 2, &${this.node()}->count }`])),
      lock: () => (fails ? give(code) : `enter(); ${give(0)}`),
    }[this.own.kind]();
    return `{ ${text} }`;
  }

  statement(depth) {
    const block = () => `{\n${this.several(2, () => this.statement(depth - 1))}\n}`;
    const simple = [
      () => this.store(),
      () => this.store(),
      () => this.ownership(),
      () => this.call(),
      () => this.call(),
      () => `if (${this.condition()}) ${this.exit()}`,
      () =>
        this.oneOf(
          () => `${this.pick([`${this.node()}->peer`, "current"])} = ${this.pick([this.node(), "b", "0"])};`,
          () => {
            const link = this.pick([`${this.node()}->peer`, "current"]);
            return `${link} = ${this.node()}; ${link}->count = ${this.value()};`;
          },
          () => `memset(${this.node()}->list, 0, ${this.pick(["8", "16", "(x & 3) * 4"])});`,
          () => `{ int t[2] = { x, 3 }; memcpy(&${this.node()}->list[1], t, sizeof t); }`,
          () => `enter(); ${this.store()} if (${this.condition()}) { leave(); ${this.exit()} } leave();`,
          () => `if (x == 77) abort();`,
        ),
    ];
    const nested = [
      () => `if (${this.condition()}) ${block()}`,
      () => `if (${this.condition()}) ${block()} else ${block()}`,
      () => `switch (x) { case 0: ${block()} break; case 1: case 2: ${block()} default: ${this.store()} }`,
      () => `for (int i = 0; i < ${this.pick(["2", "x && i < 7", "6"])}; i++) ${block()}`,
      () => {
        const [name, from, body] = this.withNode(block);
        return `{ struct node *${name} = ${from}; if (${name}) ${body} }`;
      },
      () => {
        const [name, from, body] = this.withNode((name) => `${name}->${this.pick(["count++", "tag = x"])};`);
        return `for (struct node *${name} = ${from}; ${name}; ${name} = ${name}->next) ${body}`;
      },
    ];
    return this.oneOf(...simple, ...(depth > 0 ? nested : []));
  }

  prototype({ name, kind }) {
    const [result, last] = KINDS[kind];
    return `${result} ${name}(PARAMETERS${last ? `, ${last}` : ""})`;
  }

  definition(own) {
    [this.own, this.nodes] = [own, ["a"]];
    const guard = this.below(4) ? "" : `if (!b) ${this.exit(true)}\n`;
    if (guard) this.nodes.push("b");
    // A long body has more paths than a summary follows.
    const body = this.several(this.below(4) ? 4 : 14, () => this.statement(this.below(3)));
    return `${this.prototype(own)} {\nint r = 0, *own = 0;\n${guard}${body}\n${this.exit(false)}\n}\n`;
  }

  /** A function that sets the scene, makes one call, and observes all that can be seen after it. */
  scene({ name, kind }, title, isApart) {
    const input = () => (this.below(3) ? this.small() : `INPUT(${this.small()})`);
    const nodes = ["n0", "n1", "n2", "n3", "n4", "root"];
    const block = () => (this.below(2) ? "0" : `block(${input()})`);
    const tree = { n0: "&n2", n1: "&n3", n2: "&n4" };
    const lines = nodes.map((node, index) => {
      const later = nodes.slice(index + 1).map((it) => `&${it}`);
      const next = this.below(3) ? (isApart ? tree[node] : later[this.below(later.length)]) : undefined;
      const members = `${input()}, ${input()}, { ${input()}, 1, 2, 3 }, 4, 5, 6, 7, ${input()}, ${next ?? 0}, 0, ${block()}`;
      return `${node === "root" ? "root = (struct node)" : `struct node ${node} = `}{ ${members} };`;
    });
    const shared = (own, ...others) => (isApart || this.below(2) ? own : this.pick(others));
    const last = {
      fill: "&made",
      take: "given",
      offer: "given",
      inner: `&${shared("side", "n0", "n1", "root")}.list[2]`,
      turn: "pair",
    }[kind];
    const args = [
      shared("&n0", "&n0", "&root"),
      this.below(4) ? shared("&n1", "&n0", "&n2", "&root") : "0",
      shared("&out", "&n0.tag", "&n1.count", "&total", "&n2.tag"),
      "x",
      this.below(3),
      ...(last ? [last] : []),
    ];
    const [type] = KINDS[kind];
    const all = [...nodes, "side"];
    const members = ["tag", "count", "last", "low", "mark", "bits", "more", "list[0]", "list[1]", "list[2]", "list[3]"];
    const observed = [
      ...({
        void: [],
        int: ["result"],
        "struct pair": ["result.left", "result.right"],
      }[type] ?? ["!result"]),
      ...["out", "total", "!cache", "cache ? *cache : 0", "!current", "!made"],
      ...all.flatMap((node) => [
        ...members.map((member) => `${node}.${member}`),
        `!${node}.peer`,
        `${node}.data ? *${node}.data : -9`,
        `${node}.box ? ${node}.box->size : -9`,
      ]),
    ];
    const after = {
      make: "free(result);",
      offer: "if (result != 0) free(given);",
      lock: "if (result == 0) leave();",
    };
    return `void ${title}(void) {
${lines.toReversed().join("\n")}
struct node side = { 1, 2, { 3, 4, 5, 6 } };
struct pair pair = { ${input()}, 2, &${shared("side", "n0", "root")}.last };
int out = ${input()}, x = ${input()}, *made = 0, *given = ${last === "given" ? block() : 0};
total = ${input()}; cache = ${block()}; current = 0;
${[...all, "out", "made", "total", "cache", "current", "gate"].map((it) => `SHOW(${it})`).join(" ")}
BEFORE(${title}, ${name}, ${Number(isApart)}, ${args.map((it) => `(long)${it === "pair" ? "pair.where" : it}`).join(", ")})
${type === "void" ? "" : `${type} result = `}${name}(${args.join(", ")});
AFTER(${type === "void" || kind === "turn" ? 0 : "result"})
${observed.map((it) => `OBSERVE(${it})`).join("\n")}
${after[kind] ?? ""}
${all.map((node) => `free(${node}.data); box_free(${node}.box);`).join(" ")}
free(made); free(cache); cache = 0; current = 0; root = (struct node){ 0 };
}
`;
  }
}

/** The texts of the files by name, and the scenes that call their functions. Those use the macros of whoever runs it. */
export function linkedProgram(seed) {
  const generator = new Generator(seed);
  const { functions } = generator;
  const files = { "program.h": `${HEADER}${functions.map((it) => `${generator.prototype(it)};\n`).join("")}` };
  const method = () => `f${generator.below(2)}`;
  const tables = `const struct methods tables[2] = { { f0, ${method()} }, { ${method()}, f1 } };`;
  files["part0.c"] = `${BASE}${tables}\nint (*hook)(PARAMETERS) = ${method()};\n`;
  for (const each of functions) {
    const name = `part${generator.below(FILES)}.c`;
    files[name] = (files[name] ?? "") + generator.definition(each);
  }
  for (const name in files) if (name.endsWith(".c")) files[name] = `#include "program.h"\n${files[name]}`;
  files["program.h"] = `#pragma once\n${files["program.h"]}`;
  const scenes = functions.flatMap((each) =>
    [true, true, false].map((isApart, round) => {
      const title = `scene_${each.name}_${round}`;
      return { title, text: generator.scene(each, title, isApart) };
    }),
  );
  return { files, scenes };
}
