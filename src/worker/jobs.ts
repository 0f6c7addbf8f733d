import { InputError } from '../errors'
import type { Progress } from './protocol'

/** One reading of a run, or of many. */
export class Job {
  /** False once another job has replaced it. A job that the user cancels is still wanted: what it read is shown. */
  isWanted = true
  /** The page shows its report. */
  isShown = false
  progress: Progress | undefined
  private readonly controller = new AbortController()
  readonly signal = this.controller.signal

  cancel(): void {
    this.controller.abort(new InputError('reading was cancelled'))
  }
}

/**
 * At most two jobs run: the one whose report is shown, and a newer one that has no TAP to show yet. So input that
 * turns out to be unreadable never stops a live run or a long download.
 */
export class Jobs {
  private running: Job[] = []

  /** `onProgress` hears of the newest job. */
  constructor(private readonly onProgress: (progress: Progress | undefined) => void) {}

  /** Resolves to nothing if the job was replaced, or failed after being cancelled. */
  async run<T>(work: (job: Job) => Promise<T>): Promise<T | undefined> {
    const job = new Job()
    this.dropUnshown()
    this.running.push(job)
    try {
      const result = await work(job)
      return job.isWanted ? result : undefined
    } catch (error) {
      if (job.signal.aborted) return undefined
      throw error
    } finally {
      this.drop((other) => other === job)
    }
  }

  show(job: Job): void {
    job.isShown = true
    this.drop((other) => other !== job)
  }

  report(job: Job, progress: Progress): void {
    job.progress = progress
    if (job === this.running.at(-1)) this.onProgress(progress)
  }

  cancelNewest(): void {
    this.running.at(-1)?.cancel()
  }

  dropUnshown(): void {
    this.drop((job) => !job.isShown)
  }

  drop(isDropped: (job: Job) => boolean = () => true): void {
    for (const job of this.running.filter(isDropped)) {
      job.isWanted = false
      job.cancel()
    }
    this.running = this.running.filter((job) => job.isWanted)
    this.onProgress(this.running.at(-1)?.progress)
  }
}
