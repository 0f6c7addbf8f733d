/** Input that cannot be read. Its message is written for the user and names the cause. */
export class InputError extends Error {}

/** Input past a limit. Unlike other input errors it ends the whole reading, not one file's. */
export class LimitError extends InputError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
