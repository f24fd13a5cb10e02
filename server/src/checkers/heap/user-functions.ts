/** The allocators and releasers that the settings describe. */
import type { Settings } from "../../engine/inspection";
import { userModels } from "../library/catalogue";
import type { Model } from "../library/model";
import type { Allocator } from "./allocate";
import { type Family, MALLOC } from "./blocks";
import { allocates, frees, type HeapFunction, resizes } from "./functions";

const releasedBy = ({ args }: Model): number => args.findIndex(({ isReleased }) => isReleased);
const familyName = (model: Model): string => model.family ?? MALLOC.name;

export function userHeapFunctions(settings: Settings): [string, HeapFunction][] {
  const models = [...userModels(settings)];
  const familyOf = (model: Model): Family => {
    const name = familyName(model);
    const releasers = models
      .filter(([, { args, result }]) => args.length === 1 && args[0]!.isReleased && result?.kind !== "allocated")
      .flatMap(([releaser, other]) => (familyName(other) === name ? { name: releaser } : []));
    return { name, releasers: name === MALLOC.name ? [...releasers, ...MALLOC.releasers] : releasers };
  };
  return models.flatMap(([name, model]): [string, HeapFunction][] => {
    const [{ result }, released] = [model, releasedBy(model)];
    if (result?.kind !== "allocated") return released < 0 ? [] : [[name, frees(familyOf(model), released)]];
    const allocator: Allocator = {
      size: result.size.map((position) => position - 1),
      content: result.content,
      neverFails: result.failure === undefined,
      family: familyOf(model),
    };
    return [[name, released < 0 ? allocates(allocator) : resizes({ ...allocator, block: released })]];
  });
}
