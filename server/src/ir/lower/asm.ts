import type { Operand } from "../ir";
import type { Lowering, StatementNode } from "./context";
import { placeOf, read, write } from "./places";

/** The outputs get unknown values. What the operands point to may be changed and kept. */
export function lowerAsm(lowering: Lowering, statement: StatementNode<"asm">): void {
  const { builder } = lowering;
  const inputs: Operand[] = [];
  const outputs = statement.outputs.map(({ constraint, operand }) => {
    const place = placeOf(lowering, operand);
    if (constraint.includes("+")) inputs.push(read(lowering, place));
    return { place, operand };
  });
  for (const { operand } of statement.inputs) inputs.push(builder.snapshot(lowering.value(operand), operand));
  if (inputs.length > 0) builder.consume(lowering.symbols.intType, inputs, true, statement);
  // Registers are written last, as an address of another output may be in one.
  outputs.sort((a, b) => Number(a.place.kind === "register") - Number(b.place.kind === "register"));
  for (const { place, operand } of outputs) {
    write(lowering, place, builder.opaque(operand.type, [], operand), "internal", statement, operand);
  }
}
