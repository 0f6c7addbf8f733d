/** A CI system gives a secret that is not set as empty text, and one from a file often ends in a newline. */
export function uploadToken(): string | undefined {
  return process.env.TAPSCOPE_TOKEN?.trim() || undefined
}
