import { readDiagnostics } from '../details/diagnostics'
import { messageOf } from '../errors'
import type { Source } from '../input/source'
import { refuseExcerpt, setBaseline } from '../load/load'
import { Reading } from '../read/reading'
import { Flag } from '../report/node-table'
import { Run } from '../run/run'
import { summarise } from '../run/summary'
import { readExcerpt } from '../share/excerpt-reader'
import { stripOf } from '../view/strip'
import { View } from '../view/view'
import { type Job, Jobs } from './jobs'
import { breathe, finish, Throttle } from './pacing'
import type { Input, Listener, OpenRequest, Snapshot } from './protocol'
import { resolveInputs } from './resolve-inputs'

const STRIP_SEGMENTS = 240
const PROGRESS_MS = 100
/** YAML is parsed on demand. This much is parsed ahead, so that an ordinary log's bad blocks are all listed. */
const MOST_CHECKED = { blocks: 200, lines: 3000 }

function checkYaml({ report, text }: Run): void {
  const { nodes } = report
  let { blocks, lines } = MOST_CHECKED
  for (let id = 0; id < Math.min(nodes.count, 10_000) && blocks > 0 && lines > 0; id++) {
    const size = nodes.lastLine[id] - nodes.line[id]
    if (!nodes.has(id, Flag.HasNotes) || size > lines) continue
    blocks--
    lines -= size
    const problem = readDiagnostics(text, id)?.problem
    if (problem) report.addProblem(id, problem)
  }
}

/** Owns the open report: reads it, keeps its view current, and tells the page of each change. */
export class Session {
  view: View | undefined
  snapshot: Snapshot | undefined
  listener: Listener | undefined
  readonly jobs = new Jobs((progress) => this.listener?.onProgress(progress))
  private query = ''
  private serial = 0
  private applying = 0

  /** Call after any change to the rows. */
  publish(changes: Partial<Snapshot> = {}): void {
    const { view } = this
    const facts = view && { rowCount: view.rowCount, query: view.query, matches: view.matches, revision: ++this.serial }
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
  private async show(view: View, job: Job, facts: Pick<Snapshot, 'report' | 'ticket' | 'isReading'>): Promise<void> {
    view.refresh()
    for (let query: string | undefined; query !== this.query; ) {
      query = this.query
      await finish(view.apply(query), () => job.isWanted && query === this.query)
    }
    if (!job.isWanted) return
    const { run } = view
    this.view = view
    this.publish({
      ...facts,
      content: ++this.serial,
      summary: summarise(run, !facts.isReading),
      strip: stripOf(run, STRIP_SEGMENTS),
      lineCount: run.report.linesRead,
    })
  }

  close(): void {
    this.jobs.drop()
    this.view = undefined
    this.publish()
  }

  private async read(
    sources: Source[],
    reading: Reading,
    job: Job,
    isLive: boolean,
    onGrowth?: () => Promise<void>,
  ): Promise<void> {
    let notBefore = 0
    const report = (): void => {
      const isSized = sources.every(({ size }) => size !== undefined)
      const total = isSized ? sources.reduce((sum, { size = 0 }) => sum + size, 0) : undefined
      this.jobs.report(job, { name: sources[0]?.name ?? '', bytes: reading.bytesRead, total, isLive })
      notBefore = performance.now() + PROGRESS_MS
    }
    const onProgress = async (): Promise<void> => {
      if (performance.now() >= notBefore) report()
      if (reading.hasTap) await onGrowth?.()
      await breathe()
    }
    report()
    await reading.read(sources, { signal: job.signal, onProgress })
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
  open({ inputs, baseline, query, ticket }: OpenRequest): Promise<{ faults: string[] } | undefined> {
    return this.jobs.run(async (job) => {
      const { signal } = job
      const report = ++this.serial
      const resolved = await resolveInputs(inputs, this.view?.run, signal)
      const reading = new Reading()
      const isLive = inputs.some((input) => input.kind === 'served' && input.isLive)
      let view = new View(resolved.excerpt === undefined ? new Run(reading.report) : readExcerpt(resolved.excerpt))
      let bringBack: (() => void) | undefined
      const showView = (isReading: boolean): Promise<void> => {
        if (job.isWanted && !job.isShown) {
          bringBack = this.setAside()
          this.jobs.show(job)
          this.query = query
        }
        return this.show(view, job, { report, ticket, isReading })
      }
      if (resolved.excerpt !== undefined) return showView(false).then(() => ({ faults: [] }))

      const throttle = new Throttle(() => showView(true))
      view.current.tree.isLive = isLive
      for (const passed of resolved.passedOver) reading.report.passedOver.push(passed)
      try {
        await this.read(resolved.sources, reading, job, isLive, () => throttle.request())
      } catch (error) {
        if (job.isWanted) bringBack?.()
        throw error
      } finally {
        throttle.stop()
      }
      checkYaml(view.run)
      const faults = (signal.aborted ? [] : view.run.fileFaults()).slice(0, 3).map(({ message }) => message)
      try {
        const sources = baseline.length > 0 ? await this.baselineSources(baseline, signal) : resolved.baseline
        if (sources.length > 0) view = await this.compared(view.run, sources, job)
      } catch (error) {
        if (!signal.aborted) faults.push(`The baseline was left out. ${messageOf(error)}`)
      }
      await showView(false)
      return { faults }
    })
  }

  private async baselineSources(inputs: Input[], signal: AbortSignal): Promise<Source[]> {
    const resolved = await resolveInputs(inputs, undefined, signal)
    if (resolved.excerpt !== undefined) throw refuseExcerpt()
    return resolved.sources
  }

  private async compared(run: Run, sources: Source[], job: Job): Promise<View> {
    const reading = new Reading()
    await this.read(sources, reading, job, false)
    job.signal.throwIfAborted()
    setBaseline(run, new Run(reading.report))
    return new View(run)
  }

  /** With no inputs, the baseline is removed; `swap` makes it the report, and the report the baseline. */
  async changeBaseline(change: Input[] | 'swap'): Promise<boolean> {
    const { view, snapshot } = this
    if (!view || !snapshot || snapshot.isReading) return false
    const { report, ticket } = snapshot
    const done = await this.jobs.run(async (job) => {
      const { run } = view
      if (change !== 'swap' && change.length > 0) {
        const sources = await this.baselineSources(change, job.signal)
        await this.show(await this.compared(run, sources, job), job, { report, ticket, isReading: false })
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
