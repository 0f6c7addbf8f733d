import type { Pausable } from '../pausable'

/** How long the worker may go without answering the page. */
const SLICE_MS = 12
const LEAST_GAP_MS = 150

let sliceStart = performance.now()

/** Lets waiting messages in if the slice is used up. A timer would do, but it waits 4 ms. */
export async function breathe(): Promise<void> {
  if (performance.now() - sliceStart < SLICE_MS) return
  const { port1, port2 } = new MessageChannel()
  await new Promise((resolve) => {
    port1.onmessage = resolve
    port2.postMessage(undefined)
  })
  port1.close()
  sliceStart = performance.now()
}

/** Runs the work to its end, unless it stops being wanted. */
export async function finish<T>(work: Pausable<T>, isWanted: () => boolean): Promise<{ value: T } | undefined> {
  while (isWanted()) {
    const step = work.next()
    if (step.done) return { value: step.value }
    await breathe()
  }
  return undefined
}

/** Calls `refresh` soon after each `request`, but leaves most of the time for reading however slow it is. */
export class Throttle {
  private notBefore = 0
  private timer: ReturnType<typeof setTimeout> | undefined

  constructor(private readonly refresh: () => Promise<void>) {}

  async request(): Promise<void> {
    const start = performance.now()
    if (start < this.notBefore) {
      this.timer ??= setTimeout(
        () => {
          this.timer = undefined
          void this.request()
        },
        this.notBefore - start + 1,
      )
      return
    }
    this.stop()
    this.notBefore = start + LEAST_GAP_MS
    await this.refresh()
    const end = performance.now()
    this.notBefore = end + Math.max(LEAST_GAP_MS, 12 * (end - start))
  }

  stop(): void {
    clearTimeout(this.timer)
    this.timer = undefined
  }
}
