/** The widths of a summary's values, as the engine reads them. */
import type { CType } from "../../frontend/types";
import type { Width } from "../../models/datum";
import { type IntKind, intKind } from "../../support/int";
import { remember } from "../../support/remember";
import { intShape, pointerShape, type Shape } from "./atoms";

export function widthOfType(type: CType): Width | undefined {
  return type.kind === "pointer" ? "pointer" : type.kind === "int" ? widthOfKind(type.int) : undefined;
}

export function widthOfKind({ bits, signed }: IntKind): Width {
  return signed ? `int${bits}` : `uint${bits}`;
}

const kinds = new Map<Width, IntKind>();

export function shapeOfWidth(width: Width, pointerKind: IntKind): Shape {
  if (width === "pointer") return pointerShape(pointerKind);
  return intShape(remember(kinds, width, () => intKind(Number(width.replace(/\D+/, "")), width.startsWith("int"))));
}
