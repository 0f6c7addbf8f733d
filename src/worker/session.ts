import { InputError, messageOf } from '../errors'
import type { Grid } from '../grid/grid'
import type { Clock } from '../input/source'
import { withEncoding } from '../load/inputs'
import { type LoadOptions, loadBaseline, loadRun, setBaseline } from '../load/load'
import type { Run } from '../run/run'
import { summarise } from '../run/summary'
import { standingOf } from '../view/live'
import { stripOf } from '../view/strip'
import { gapsOf } from '../view/unrun'
import { View } from '../view/view'
import { type Job, Jobs } from './jobs'
import { breathe, finish, Throttle } from './pacing'
import type { Input, Listener, OpenRequest, Snapshot } from './protocol'
import { resolveInputs } from './resolve-inputs'

const STRIP_SEGMENTS = 240
const PROGRESS_MS = 100

function logFactsOf({ log, run: { report } }: View): Snapshot['log'] {
  const hasPrefixes = report.files.some(({ removed }) => removed.length > 0)
  return { rowCount: log.countOf(report.linesRead), stepCount: log.stepCount, hasFolds: log.hasFolds, hasPrefixes }
}

/** Owns the open report: reads it, keeps its view current, and tells the page of each change. */
export class Session {
  view: View | undefined
  snapshot: Snapshot | undefined
  /** The open report may be one of its runs. */
  grid: Grid | undefined
  listener: Listener | undefined
  readonly jobs = new Jobs((progress) => this.listener?.onProgress(progress))
  private query = ''
  private serial = 0
  private applying = 0

  get run(): Run {
    if (!this.view) throw new InputError('No report is open.')
    return this.view.run
  }

  /** Call after any change to the rows. */
  publish(changes: Partial<Snapshot> = {}): void {
    const { view } = this
    const facts = view && {
      rowCount: view.rowCount,
      query: view.query,
      matches: view.matches,
      log: logFactsOf(view),
      revision: ++this.serial,
    }
    this.snapshot = view && ({ ...this.snapshot, ...changes, ...facts } as Snapshot)
    this.listener?.onSnapshot(this.snapshot)
  }

  /** Resolves to false if a newer query took over. */
  async setQuery(query: string): Promise<boolean> {
    const { view } = this
    const turn = ++this.applying
    this.query = query
    if (!view || !(await finish(view.apply(query), () => turn === this.applying && view === this.view))) return false
    this.publish()
    return true
  }

  /** Makes `view` the open one, with all that has been read of it. Queries typed meanwhile are applied too. */
  private async show(
    view: View,
    job: Job,
    facts: Pick<Snapshot, 'report' | 'ticket' | 'isReading'>,
    clock?: Clock,
  ): Promise<void> {
    view.refresh()
    const shifts = view.followShifts()
    for (let query: string | undefined; query !== this.query; ) {
      query = this.query
      await finish(view.apply(query), () => job.isWanted && query === this.query)
    }
    if (!job.isWanted) return
    const { run } = view
    const { gaps, ...standing } = clock ? standingOf(run) : { gaps: facts.isReading ? [] : gapsOf(run) }
    this.view = view
    this.publish({
      ...facts,
      shifts,
      live: clock && { ...clock, ...standing },
      content: ++this.serial,
      summary: summarise(run, !facts.isReading),
      strip: stripOf(run, STRIP_SEGMENTS, gaps),
      lineCount: run.report.linesRead,
    })
  }

  close(): void {
    this.jobs.drop()
    this.view = undefined
    this.publish()
  }

  /** Tells the page how far a job is, and lets its messages in between chunks. */
  private pacedBy(job: Job, isLive: boolean): LoadOptions {
    let notBefore = 0
    return {
      signal: job.signal,
      onProgress: async (sources, bytes) => {
        if (bytes === 0 || performance.now() >= notBefore) {
          const isSized = sources.every(({ size }) => size !== undefined)
          const total = isSized ? sources.reduce((sum, { size = 0 }) => sum + size, 0) : undefined
          this.jobs.report(job, { name: sources[0]?.name ?? '', bytes, total, isLive })
          notBefore = performance.now() + PROGRESS_MS
        }
        await breathe()
      },
    }
  }

  /** Returns a way to bring the open report back. One that is still being read cannot come back. */
  private setAside(): () => void {
    const { snapshot } = this
    const view = snapshot?.isReading ? undefined : this.view
    return () => {
      this.view = view
      this.query = view?.query ?? ''
      this.publish(snapshot)
    }
  }

  /**
   * The open report gives way only once the new one has shown TAP, and comes back if that is then refused.
   * Resolves to nothing if it was cancelled before that, or replaced. `faults` are those that did not stop it from opening.
   */
  open({ inputs, baseline = [], query, sourceLinks, ticket }: OpenRequest): Promise<{ faults: string[] } | undefined> {
    return this.jobs.run(async (job) => {
      const { signal } = job
      const report = ++this.serial
      const resolved = await resolveInputs(inputs, { open: this.view?.run, grid: this.grid }, signal)
      if (sourceLinks) resolved.sourceLinks = sourceLinks
      const isLive = inputs.some((input) => input.kind === 'served' && input.isLive)
      let growing: View | undefined
      let bringBack: (() => void) | undefined
      const showView = (view: View, isReading: boolean): Promise<void> => {
        if (job.isWanted && !job.isShown) {
          bringBack = this.setAside()
          this.jobs.show(job)
          this.query = query
        }
        const clock = isReading ? resolved.sources.map((source) => source.clock?.()).find(Boolean) : undefined
        return this.show(view, job, { report, ticket, isReading }, clock)
      }
      let catchUp: (() => void) | undefined
      const throttle = new Throttle(() => {
        catchUp?.()
        return showView(growing as View, true)
      })
      const faults: string[] = []
      try {
        const run = await loadRun(resolved, {
          ...this.pacedBy(job, isLive),
          isAlone: inputs[0]?.kind === 'run',
          onGrowth: (partial, showEveryLabel) => {
            if (isLive) catchUp = showEveryLabel
            growing ??= new View(partial)
            growing.current.tree.isLive = isLive
            return throttle.request()
          },
          baseline: baseline.length > 0 ? () => resolveInputs(baseline, { grid: this.grid }, signal) : undefined,
          onBaselineFault: (error) => faults.push(`The baseline was left out. ${messageOf(error)}`),
        }).finally(() => throttle.stop())
        faults.unshift(
          ...run
            .fileFaults()
            .slice(0, 3)
            .map(({ message }) => message),
        )
        await showView(growing && !run.baseline ? growing : new View(run), false)
      } catch (error) {
        if (job.isWanted) bringBack?.()
        throw error
      }
      return { faults: signal.aborted ? [] : faults }
    })
  }

  /** Reads the open report and its baseline again. It stays the same report to the page, and unchanged if this fails. */
  async changeEncoding(encoding: string): Promise<boolean> {
    const { view, snapshot } = this
    if (!view || !snapshot || snapshot.isReading) return false
    const done = await this.jobs.run(async (job) => {
      const inputs = await resolveInputs([{ kind: 'open' }], { open: view.run }, job.signal)
      const run = await loadRun(withEncoding(inputs, encoding), this.pacedBy(job, false))
      job.signal.throwIfAborted()
      await this.show(new View(run), job, { report: snapshot.report, ticket: snapshot.ticket, isReading: false })
      return true
    })
    return done ?? false
  }

  /** With no inputs, the baseline is removed; `swap` makes it the report, and the report the baseline. */
  async changeBaseline(change: Input[] | 'swap'): Promise<boolean> {
    const { view, snapshot } = this
    if (!view || !snapshot || snapshot.isReading) return false
    const { report, ticket } = snapshot
    const done = await this.jobs.run(async (job) => {
      const { run } = view
      if (change !== 'swap' && change.length > 0) {
        await loadBaseline(run, await resolveInputs(change, {}, job.signal), this.pacedBy(job, false))
        await this.show(new View(run), job, { report, ticket, isReading: false })
        return true
      }
      const next = (change === 'swap' && run.baseline) || run
      setBaseline(next, next === run ? undefined : run)
      await this.show(new View(next), job, { report: next === run ? report : ++this.serial, ticket, isReading: false })
      return true
    })
    return done ?? false
  }
}
