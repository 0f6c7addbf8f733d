/** Work that pauses now and then, so that its caller can drop it. */
export type Pausable<T> = Generator<void, T>

/** Runs the work to its end without a pause. */
export function finished<T>(work: Pausable<T>): T {
  for (;;) {
    const step = work.next()
    if (step.done) return step.value
  }
}
