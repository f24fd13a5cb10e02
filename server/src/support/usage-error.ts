/** The user asked for something that cannot be done. The message is shown as it is, with no stack trace. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** "permission denied", of Node's "EACCES: permission denied, open '…'". */
export function causeOf(error: unknown): string {
  return messageOf(error).replace(/^E[A-Z]+: ([^,]+),.*/s, "$1");
}
