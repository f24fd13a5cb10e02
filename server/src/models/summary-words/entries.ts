/** Walks the maps and lists of a model, so that an error knows where it stands. */
import { unknownName } from "../../support/nearest-name";
import { EntryError, UsageError } from "../../support/usage-error";
import { scan, type Scanner } from "./scanner";

/** Adds a step to the path of any error. */
export function under<T>(step: string | number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new EntryError([step, ...(error instanceof EntryError ? error.path : [])], error.message);
  }
}

export const isMap = (written: unknown): written is Readonly<Record<string, unknown>> =>
  typeof written === "object" && written !== null && !Array.isArray(written);

export class Entries<Key extends string> {
  private readonly map: Readonly<Record<string, unknown>>;

  constructor(written: unknown, keys: readonly Key[]) {
    if (!isMap(written)) throw new UsageError(`expected a map with keys such as \`${keys[0]}\` and \`${keys[1]}\``);
    this.map = written;
    const wrong = Object.keys(written).find((key) => !keys.includes(key as Key));
    if (wrong !== undefined) throw new EntryError([wrong], unknownName("key", wrong, keys));
  }

  has(key: Key): boolean {
    return this.map[key] !== undefined;
  }

  get<T>(key: Key, read: (written: unknown) => T): T | undefined {
    return this.has(key) ? under(key, () => read(this.map[key])) : undefined;
  }

  words<T>(key: Key, read: (scanner: Scanner) => T): T | undefined {
    return this.get(key, (written) => scan(written, read));
  }

  /** One item may stand in place of the list. */
  list<T>(key: Key, read: (scanner: Scanner) => T): T[] {
    const all = this.get(key, (written) => {
      if (written === null) throw new UsageError(`\`${key}\` is empty`);
      return Array.isArray(written)
        ? written.map((item, index) => under(index, () => scan(item, read)))
        : [scan(written, read)];
    });
    return all ?? [];
  }

  flag(key: Key): boolean | undefined {
    return this.get(key, (written) => {
      if (typeof written !== "boolean") throw new UsageError(`\`${key}\` expects \`true\` or \`false\``);
      return written;
    });
  }
}
