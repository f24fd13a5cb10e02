import type { Label, Statement } from "../../frontend/ast";
import { isScalar, sizeOf, type IntType } from "../../frontend/types";
import { NO_REGISTER, type Operand, type Site, type SwitchCase } from "../ir";
import { asWritten } from "../syntax";
import { lowerAsm } from "./asm";
import type { Draft } from "./blocks";
import { UNNUMBERED } from "./builder";
import { branch } from "./conditions";
import type { Lowering, StatementNode } from "./context";
import { lowerBounds } from "./expressions";
import { initialize } from "./initializers";
import { addressOfLocal, declare, memoryAt } from "./memory";
import { number, sizeTerm } from "./operators";
import { lastTokenOf, type Point } from "./scopes";

/** Where a jump leads. */
interface Target {
  readonly draft: Draft;
  readonly point: Point;
}

interface OpenSwitch {
  readonly point: Point;
  readonly cases: SwitchCase[];
  otherwise: Draft | undefined;
}

export class Statements {
  private breakTarget: Target | undefined;
  private continueTarget: Target | undefined;
  private openSwitch: OpenSwitch | undefined;
  private readonly labels = new Map<Label, Point>();
  /** A `goto` is finished last, when it is known which scopes its label lies in. */
  private readonly gotos: (Target & { readonly label: Label; readonly site: Site })[] = [];
  private dispatch: { readonly draft: Draft; readonly address: Operand } | undefined;

  constructor(
    private readonly lowering: Lowering,
    private readonly addressedLabels: readonly Label[],
  ) {
    for (const label of addressedLabels) lowering.builder.draftOf(label).role = "addressed";
  }

  /** The function's own block ends with the return, which needs no end of scope. */
  lowerBody(body: StatementNode<"block">, implicitResult: Operand | undefined): void {
    const { builder, scopes } = this.lowering;
    for (const statement of body.statements) this.lower(statement);
    const site = lastTokenOf(body);
    scopes.beforeReturn(site);
    const valueSite = implicitResult === undefined ? undefined : site;
    builder.end({ op: "return", id: UNNUMBERED, site, value: implicitResult, valueSite, implicit: true });
    for (const { point, label } of this.gotos) scopes.foresee(point, this.labels.get(label)!);
    for (const { draft, point, label, site } of this.gotos) {
      builder.current = draft;
      scopes.travel(point, this.labels.get(label)!, site);
      builder.jump(builder.draftOf(label), site);
    }
  }

  lower(statement: Statement): void {
    const { lowering } = this;
    const { builder, scopes } = lowering;
    switch (statement.kind) {
      case "block":
        return scopes.within(statement, () => statement.statements.forEach((inner) => this.lower(inner)));
      case "expression":
        return lowering.effect(statement.expression);
      case "declaration":
        return this.declaration(statement);
      case "if":
        return this.ifChain(statement);
      case "while":
      case "do":
        return this.loop(statement);
      case "for":
        return scopes.within(statement, () => {
          for (const start of statement.start) this.lower(start);
          this.loop(statement);
        });
      case "switch":
        return this.switch(statement);
      case "case":
      case "default":
        return this.caseLabel(statement as StatementNode<typeof statement.kind>);
      case "break":
        return this.jump(this.breakTarget!, statement);
      case "continue":
        return this.jump(this.continueTarget!, statement);
      case "label":
        this.labels.set(statement.label, scopes.here);
        scopes.labelCount++;
        return builder.fallInto(builder.draftOf(statement.label), statement);
      case "goto":
        this.goto(statement.label, statement);
        return builder.start(builder.draft());
      case "computed-goto":
        return this.computedGoto(statement);
      case "return":
        return this.return(statement);
      case "asm":
        lowerAsm(lowering, statement);
        return statement.labels.forEach((label) => this.mayGoto(label, statement));
    }
  }

  private declaration(statement: StatementNode<"declaration">): void {
    const { lowering } = this;
    const { variable } = statement;
    lowerBounds(lowering, statement.bounds);
    const local = variable && lowering.locals.get(variable);
    if (!local) return;
    const { initializer, cleanup } = variable;
    const { type, site, register } = local;
    const size = sizeOf(type) === undefined ? sizeTerm(lowering, type, site).value : undefined;
    declare(lowering, local, size, initializer !== undefined, site);
    if (initializer && isScalar(type) && register !== NO_REGISTER) {
      const source = initializer.kind === "list" ? initializer.entries.at(-1)?.value : initializer;
      const value = source ? lowering.value(source) : number(lowering, 0, type);
      lowering.builder.move(register, value, type, "initialize", statement, source ?? initializer);
    } else if (initializer) {
      initialize(lowering, memoryAt(addressOfLocal(lowering, local, site), type, site), initializer, statement);
    }
    lowering.scopes.add(local, cleanup);
  }

  /** An `else if` chain is walked without recursion. */
  private ifChain(first: StatementNode<"if">): void {
    const { builder } = this.lowering;
    const after = builder.draft();
    let rest: Statement | undefined = first;
    for (; rest?.kind === "if"; rest = rest.otherwise) {
      const [ifTrue, ifFalse] = [builder.draft(), builder.draft()];
      this.lowering.condition(rest.condition, ifTrue, ifFalse, "if");
      builder.start(ifTrue);
      this.lower(rest.then);
      builder.jump(after, lastTokenOf(rest.then));
      builder.start(ifFalse);
    }
    if (rest) this.lower(rest);
    builder.fallInto(after, lastTokenOf(first));
  }

  private loop(statement: StatementNode<"while" | "do" | "for">): void {
    const { lowering, breakTarget, continueTarget } = this;
    const { builder, scopes } = lowering;
    const { condition } = statement;
    const runsOnce = condition?.kind === "integer" && condition.value === 0;
    const head = builder.draft(runsOnce ? "plain" : "loop");
    const [next, after] = [builder.draft(), builder.draft()];
    const end = lastTokenOf(statement);

    builder.fallInto(head, { first: statement.first, last: statement.first, at: statement.first });
    const point = scopes.here;
    this.breakTarget = { draft: after, point };
    this.continueTarget = { draft: next, point };
    if (condition && statement.kind !== "do") {
      const body = builder.draft();
      lowering.condition(condition, body, after, "loop");
      builder.start(body);
    }
    this.lower(statement.body);
    builder.fallInto(next, end);
    if (statement.kind === "for" && statement.step) lowering.effect(statement.step);
    if (statement.kind === "do") lowering.condition(statement.condition, head, after, "loop");
    else builder.jump(head, end);
    builder.start(after);
    this.breakTarget = breakTarget;
    this.continueTarget = continueTarget;
  }

  private switch(statement: StatementNode<"switch">): void {
    const { lowering, breakTarget, openSwitch } = this;
    const { builder, scopes } = lowering;
    const site = statement.value;
    const value = lowering.value(site);
    const [head, after] = [builder.current, builder.draft()];
    const open: OpenSwitch = { point: scopes.here, cases: [], otherwise: undefined };
    this.openSwitch = open;
    this.breakTarget = { draft: after, point: scopes.here };
    builder.start(builder.draft());
    this.lower(statement.body);
    builder.fallInto(after, lastTokenOf(statement));
    this.openSwitch = openSwitch;
    this.breakTarget = breakTarget;

    const cases = open.cases.filter(({ low, high }) => low <= high).sort((a, b) => (a.low < b.low ? -1 : 1));
    const otherwise = (open.otherwise ?? after).index;
    const constant = builder.integerOf(value);
    if (constant !== undefined) {
      const to = cases.find(({ low, high }) => low <= constant && constant <= high)?.to ?? otherwise;
      head.terminator = { op: "jump", id: UNNUMBERED, site, to };
      return;
    }
    const coversEnum = !open.otherwise && namesAll(cases, asWritten(site).type as IntType);
    head.terminator = {
      op: "switch",
      id: UNNUMBERED,
      site,
      value,
      type: site.type as IntType,
      cases,
      otherwise,
      coversEnum,
    };
  }

  /** The switch enters by a block of its own, which starts the lifetimes of the locals that it jumps past. */
  /** All of them go through one block, so that an interpreter's dispatch is one loop, and not one for each label. */
  private computedGoto(statement: StatementNode<"computed-goto">): void {
    const { builder } = this.lowering;
    const value = this.lowering.value(statement.address);
    const isFirst = !this.dispatch;
    const { draft, address } = (this.dispatch ??= { draft: builder.draft(), address: builder.temporary() });
    builder.move(address, value, statement.address.type, "internal", statement);
    builder.jump(draft, statement);
    if (!isFirst) return builder.start(builder.draft());
    builder.start(draft);
    const targets = this.addressedLabels.map((label) => builder.draftOf(label).index);
    builder.leave({ op: "computed-jump", id: UNNUMBERED, site: statement, address, targets });
  }

  private caseLabel(statement: StatementNode<"case" | "default">): void {
    const { builder, scopes } = this.lowering;
    const open = this.openSwitch!;
    const [entrance, body] = [builder.draft(), builder.draft()];
    builder.jump(body, statement);
    builder.start(entrance);
    scopes.travel(open.point, scopes.here, statement);
    builder.fallInto(body, statement);
    if (statement.kind !== "case") open.otherwise = entrance;
    else open.cases.push({ low: statement.low, high: statement.high, to: entrance.index, site: statement.value });
  }

  private jump({ draft, point }: Target, site: Site): void {
    const { builder, scopes } = this.lowering;
    scopes.travel(scopes.here, point, site);
    builder.jump(draft, site);
    builder.start(builder.draft());
  }

  private goto(label: Label, site: Site): void {
    const { builder, scopes } = this.lowering;
    this.gotos.push({ draft: builder.current, point: scopes.here, label, site });
  }

  private mayGoto(label: Label, site: Site): void {
    const { builder, symbols } = this.lowering;
    const [taken, passed] = [builder.draft(), builder.draft()];
    const type = symbols.intType;
    branch(this.lowering, { value: builder.opaque(type, [], site), type, site }, taken, passed, "if");
    builder.start(taken);
    this.goto(label, site);
    builder.start(passed);
  }

  private return(site: StatementNode<"return">): void {
    const { lowering } = this;
    const result = site.value && lowering.value(site.value);
    const valueSite = site.value?.type.kind === "void" ? undefined : site.value;
    lowering.scopes.beforeReturn(site);
    const value = valueSite && result;
    lowering.builder.leave({ op: "return", id: UNNUMBERED, site, value, valueSite, implicit: false });
  }
}

function namesAll(cases: readonly SwitchCase[], { enumeration }: IntType): boolean {
  if (!enumeration) return false;
  const named = new Set(cases.map(({ low }) => low));
  const ranges = cases.filter(({ low, high }) => low !== high);
  return enumeration.constants.every(
    ({ value }) => named.has(value) || ranges.some(({ low, high }) => low <= value && value <= high),
  );
}
