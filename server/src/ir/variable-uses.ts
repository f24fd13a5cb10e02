/** A scan of the syntax for the variables that are written and those whose address gets away. It does not recurse. */
import type { Bound, Expression, FunctionBody, Label, Variable } from "../frontend/ast";
import { asWritten, listArgumentCount } from "./syntax";
import { pushBounds, pushChildren, type SyntaxNode } from "./walk";

type Use = "read" | "write" | "address";

export class VariableUses {
  readonly written = new Set<Variable>();
  /** Their address is used other than to read or write them on the spot. */
  readonly addressed = new Set<Variable>();
  /** The automatic variables that are declared, in the order of the source. */
  readonly automatic: Variable[] = [];
  readonly addressedLabels = new Set<Label>();
  private readonly pending: SyntaxNode[] = [];

  scan(root: SyntaxNode, bounds: readonly Bound[] = []): this {
    pushBounds(bounds, this.pending);
    for (let node: SyntaxNode | undefined = root; node; node = this.pending.pop()) this.visit(node);
    this.automatic.sort((a, b) => a.span.at - b.span.at);
    return this;
  }

  /** Follows an lvalue to the variable that it is a part of. */
  private use(place: Expression, use: Use): void {
    for (;;) {
      if (place.kind === "member" && !place.arrow) place = place.base;
      else if (place.kind === "real" || place.kind === "imaginary") place = place.operand;
      else if (place.kind === "dereference" && place.operand.kind === "decay") place = place.operand.operand;
      else if (place.kind === "subscript" && (place.base.kind === "decay" || place.base.type.kind === "vector")) {
        this.pending.push(place.index);
        place = place.base.kind === "decay" ? place.base.operand : place.base;
      } else break;
    }
    if (place.kind === "variable") {
      if (use !== "read") (use === "write" ? this.written : this.addressed).add(place.variable);
    } else if (place.kind === "member" || place.kind === "subscript" || place.kind === "dereference") {
      pushChildren(place, this.pending);
    } else this.pending.push(place);
  }

  private useList(argument: Expression): void {
    const list = asWritten(argument);
    this.use(list, list.type.kind === "pointer" && list.type.pointee.kind === "record" ? "read" : "address");
  }

  private visit(node: SyntaxNode): void {
    const { pending } = this;
    switch (node.kind) {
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
        return void pending.push(node.right);
      case "step":
        return this.use(node.operand, "write");
      case "call": {
        const lists = listArgumentCount(node);
        if (lists === 0) break;
        return node.args.forEach((argument, index) =>
          index < lists ? this.useList(argument) : pending.push(argument),
        );
      }
      case "va-arg":
        return this.useList(node.list);
      case "label-address":
        return void this.addressedLabels.add(node.label);
      case "declaration":
        if (node.variable?.storage === "automatic") this.automatic.push(node.variable);
        if (node.variable?.cleanup) this.addressed.add(node.variable);
        break;
      case "asm":
        for (const { operand } of node.outputs) this.use(operand, "write");
        break;
      default:
    }
    pushChildren(node, pending);
  }
}

const scanned = new WeakMap<FunctionBody, VariableUses>();

export function usesInBody(body: FunctionBody): VariableUses {
  let uses = scanned.get(body);
  if (!uses) scanned.set(body, (uses = new VariableUses().scan(body.block, body.bounds)));
  return uses;
}
