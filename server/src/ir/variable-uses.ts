/** A scan of the syntax for the variables that are written and those whose address gets away. It does not recurse. */
import type { Bound, Expression, FunctionBody, Initializer, Label, Statement, Variable } from "../frontend/ast";
import { asWritten, listArgumentCount } from "./syntax";

type Use = "read" | "write" | "address";

export class VariableUses {
  readonly written = new Set<Variable>();
  /** Their address is used other than to read or write them on the spot. */
  readonly addressed = new Set<Variable>();
  /** The automatic variables that are declared, in the order of the source. */
  readonly automatic: Variable[] = [];
  readonly addressedLabels = new Set<Label>();
  private readonly pending: (Statement | Initializer)[] = [];

  scan(root: Statement | Initializer): this {
    this.pending.push(root);
    for (let node = this.pending.pop(); node; node = this.pending.pop()) {
      if ("type" in node) this.visitExpression(node);
      else this.visit(node);
    }
    this.automatic.sort((a, b) => a.span.at - b.span.at);
    return this;
  }

  addBounds(bounds: readonly Bound[]): this {
    for (const { length } of bounds) this.pending.push(length);
    return this;
  }

  private add(...nodes: (Statement | Initializer | undefined)[]): void {
    for (const node of nodes) if (node) this.pending.push(node);
  }

  private addAll(nodes: readonly (Statement | Initializer)[]): void {
    for (const node of nodes) this.pending.push(node);
  }

  /** Follows an lvalue to the variable that it is a part of. */
  private use(place: Expression, use: Use): void {
    for (;;) {
      if (place.kind === "member" && !place.arrow) place = place.base;
      else if (place.kind === "real" || place.kind === "imaginary") place = place.operand;
      else if (place.kind === "dereference" && place.operand.kind === "decay") place = place.operand.operand;
      else if (place.kind === "subscript" && (place.base.kind === "decay" || place.base.type.kind === "vector")) {
        this.add(place.index);
        place = place.base.kind === "decay" ? place.base.operand : place.base;
      } else break;
    }
    if (place.kind === "variable") {
      if (use !== "read") (use === "write" ? this.written : this.addressed).add(place.variable);
    } else if (place.kind === "member") this.add(place.base);
    else if (place.kind === "subscript") this.add(place.base, place.index);
    else if (place.kind === "dereference") this.add(place.operand);
    else this.add(place);
  }

  private useList(argument: Expression): void {
    const list = asWritten(argument);
    this.use(list, list.type.kind === "pointer" && list.type.pointee.kind === "record" ? "read" : "address");
  }

  private visitExpression(node: Expression): void {
    switch (node.kind) {
      case "integer":
      case "float":
      case "string":
      case "variable":
      case "function":
        return;
      case "member":
      case "subscript":
      case "dereference":
        return this.use(node, "read");
      case "address":
      case "decay":
        return this.use(node.operand, "address");
      case "assign":
      case "compound":
        this.use(node.left, "write");
        return this.add(node.right);
      case "step":
        return this.use(node.operand, "write");
      case "sizeof":
        return node.value === undefined ? this.add(node.operand) : undefined;
      case "plus":
      case "negate":
      case "complement":
      case "not":
      case "real":
      case "imaginary":
      case "cast":
        return this.add(node.operand);
      case "arithmetic":
      case "compare":
      case "and":
      case "or":
      case "comma":
        return this.add(node.left, node.right);
      case "conditional":
        return this.add(node.condition, node.then, node.otherwise);
      case "call": {
        const lists = listArgumentCount(node);
        node.args.forEach((argument, index) => (index < lists ? this.useList(argument) : this.add(argument)));
        return this.add(node.callee);
      }
      case "va-arg":
        return this.useList(node.list);
      case "compound-literal":
        return this.add(node.initializer);
      case "statements":
        this.addAll(node.statements);
        return this.add(node.value);
      case "label-address":
        return void this.addressedLabels.add(node.label);
      case "bounded":
        return this.addBounds(node.bounds).add(node.operand);
      case "opaque":
        return this.addAll(node.operands);
    }
  }

  private visit(node: Exclude<Statement | Initializer, Expression>): void {
    switch (node.kind) {
      case "list":
        for (const { value } of node.entries) if (value.kind !== "integer") this.pending.push(value);
        return;
      case "block":
        return this.addAll(node.statements);
      case "expression":
        return this.add(node.expression);
      case "declaration": {
        const { variable } = node;
        if (variable?.storage === "automatic") this.automatic.push(variable);
        if (variable?.cleanup) this.addressed.add(variable);
        return this.addBounds(node.bounds).add(variable?.linkage === "none" ? variable.initializer : undefined);
      }
      case "if":
        return this.add(node.condition, node.then, node.otherwise);
      case "while":
      case "do":
        return this.add(node.condition, node.body);
      case "for":
        this.addAll(node.start);
        return this.add(node.condition, node.step, node.body);
      case "switch":
        return this.add(node.value, node.body);
      case "computed-goto":
        return this.add(node.address);
      case "return":
        return this.add(node.value);
      case "asm":
        for (const { operand } of node.outputs) this.use(operand, "write");
        return this.addAll(node.inputs.map(({ operand }) => operand));
      case "case":
      case "default":
      case "break":
      case "continue":
      case "label":
      case "goto":
        return;
    }
  }
}

const scanned = new WeakMap<FunctionBody, VariableUses>();

export function usesInBody(body: FunctionBody): VariableUses {
  let uses = scanned.get(body);
  if (!uses) scanned.set(body, (uses = new VariableUses().addBounds(body.bounds).scan(body.block)));
  return uses;
}
