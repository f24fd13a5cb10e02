/** The user asked for something that cannot be done. The message is shown as it is, with no stack trace. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** A fault in a text whose reader does not know what file it came from. */
export class LineError extends UsageError {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** A fault inside a setting. `path` holds the keys and indices that lead to it. */
export class EntryError extends UsageError {
  constructor(
    readonly path: readonly (string | number)[],
    message: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** "permission denied", of Node's "EACCES: permission denied, open '…'". */
export function causeOf(error: unknown): string {
  return messageOf(error).replace(/^E[A-Z]+: ([^,]+),.*/s, "$1");
}
