/** The user's file, flag or module is wrong. The message says where, what, and what would be right. Exit code 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** The simulator, a queue or the disk failed. The message names the cause. Exit code 3. */
export class SystemFailure extends Error {
  override readonly name = "SystemFailure";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
