import { remember } from "../../support/remember";
import type { Run } from "../run";
import { INHERITED, UNDEFINED } from "../values/value";
import { type Contents, isImmutable, uniform } from "./contents";
import type { MemoryObject } from "./objects";
import { Origin } from "./origin";
import { Initializer, Text } from "./static-data";

/** What an object holds when a path first touches it. At the start of a program, every initializer holds. */
export function initialContents(run: Run, object: MemoryObject, atProgramStart: boolean): Contents {
  const { storage } = object;
  const initialized = storage.kind === "global" && (storage.facts.neverWritten || atProgramStart);
  const pieces = initialized ? storage.facts.initializer : undefined;
  const cacheable = !pieces || isImmutable(object);
  if (cacheable && object.initial) return object.initial;
  const unknown = new Origin(run.nextId(), object, object.address.flags & INHERITED, true);
  const source = pieces
    ? new Initializer(run, pieces, unknown)
    : storage.kind === "string"
      ? new Text(run.nextId(), storage.data)
      : object.frame
        ? UNDEFINED
        : unknown;
  const contents = uniform(object, source, object.declaredSize, "private");
  if (cacheable) object.initial = contents;
  return contents;
}

/** A summary names memory by what it held at the call, so it must not take what came later for that. */
export function laterContents(run: Run, object: MemoryObject): Contents {
  if (object.frame || isImmutable(object)) return initialContents(run, object, false);
  return remember(run.laterContents, object, () => {
    const unknown = new Origin(run.nextId(), object, object.address.flags & INHERITED, false);
    return uniform(object, unknown, object.declaredSize, "private");
  });
}
