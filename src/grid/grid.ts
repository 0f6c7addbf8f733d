import { NO_PATH, type PathId } from '../compare/path-index'
import { areStreamsOnPath, type Streams, streamsOf } from '../compare/paths'
import { LimitError, messageOf } from '../errors'
import { formatCount } from '../format'
import { LIMITS } from '../limits'
import { refuseExcerpt } from '../load/inputs'
import { type LoadOptions, loadRun } from '../load/load'
import type { PassedOver } from '../report/report'
import type { Run } from '../run/run'
import type { RunInput } from '../share/bundle'
import { Column } from './column'
import { freeName, groupOf } from './names'
import { Rows } from './rows'
import { Result, type RunFacts } from './words'

const NOT_READ = { counts: { total: 0, pass: 0, fail: 0, skip: 0, todo: 0 }, hasDied: false }

export interface GridRun {
  id: number
  name: string
  /** Its logs, which are read again whenever more than its column is needed. */
  open: RunInput['open']
  facts: Pick<RunFacts, 'verdict' | 'counts' | 'fault' | 'hasDied'>
  /** Of its text, unpacked. */
  bytes: number
  column?: Column
  /** Of a run that has tests. */
  streams?: Streams
}

/** Many runs side by side, oldest first. It holds their results, and none of their text but names and messages. */
export class Grid {
  readonly runs: GridRun[] = []
  readonly passedOver: PassedOver[] = []
  rows = new Rows(false)
  private ids = 0

  add(inputs: RunInput[], passedOver: PassedOver[] = []): this {
    const count = this.runs.length + inputs.length
    if (count > LIMITS.gridRuns)
      throw new LimitError(
        `That is ${formatCount(count)} runs, and the limit of a grid is ${formatCount(LIMITS.gridRuns)}. Give only the latest.`,
      )
    for (const { name, open } of inputs) {
      const facts = { ...NOT_READ, verdict: 'waiting' } as const
      this.runs.push({ id: this.ids++, name: this.freeName(name), open, facts, bytes: 0 })
    }
    for (const passed of passedOver) this.passedOver.push(passed)
    return this
  }

  private freeName(name: string, of?: GridRun): string {
    return freeName(
      name,
      this.runs.filter((run) => run !== of).map((run) => run.name),
    )
  }

  rename(run: GridRun, name: string): void {
    run.name = this.freeName(name.trim() || run.name, run)
  }

  move(run: GridRun, to: number): void {
    this.remove(run)
    this.runs.splice(Math.max(0, to), 0, run)
  }

  remove(run: GridRun): void {
    this.runs.splice(this.runs.indexOf(run), 1)
  }

  /** The runs by group. A group stands where its first run does. */
  get groups(): Map<string | undefined, GridRun[]> {
    const groups = new Map<string | undefined, GridRun[]>()
    for (const run of this.runs) if (!groups.get(groupOf(run.name))?.push(run)) groups.set(groupOf(run.name), [run])
    return groups
  }

  resultOf({ column }: GridRun, path: PathId): Result {
    return column?.resultOf(path) ?? Result.Absent
  }

  /** A report that was compared with another counts as its own run alone. */
  async load({ open }: GridRun, options: LoadOptions): Promise<Run> {
    const run = await loadRun(await open(options.signal), { ...options, isAlone: true })
    if (run.report.excerpt) throw refuseExcerpt()
    return run
  }

  /** Whether streams' names are part of a path depends on all the runs. When that changes, they are read again. */
  private settlePaths(): void {
    const hasStreams = areStreamsOnPath(this.runs.flatMap(({ streams }) => streams ?? []))
    if (hasStreams === this.rows.index.hasStreams) return
    this.rows = new Rows(hasStreams)
    for (const run of this.runs.filter(({ column }) => column))
      Object.assign(run, { column: undefined, facts: { ...NOT_READ, verdict: 'waiting' } })
  }

  private keep(entry: GridRun, run: Run): void {
    const { report, counts } = run
    if (counts.total > 0) entry.streams = streamsOf(report)
    this.settlePaths()
    if (report.nodes.count > LIMITS.gridRows) throw tooLarge('rows', LIMITS.gridRows)
    const column = new Column(run, this.rows)
    const cells = this.rows.count * (this.runs.filter((other) => other.column).length + 1)
    if (this.rows.count > LIMITS.gridRows) throw tooLarge('rows', LIMITS.gridRows)
    if (cells > LIMITS.gridCells) throw tooLarge('cells', LIMITS.gridCells)
    const fault = run.fileFaults().find(({ code }) => code === 'unreadable')?.message
    entry.column = column
    entry.bytes = report.files.reduce((sum, { bytes }) => sum + bytes, 0)
    entry.facts = { verdict: report.verdict, counts, fault, hasDied: column.stopped.has(NO_PATH) }
  }

  private async readOne(entry: GridRun, options: LoadOptions): Promise<void> {
    const run = await this.load(entry, options).catch((error: unknown) => {
      entry.facts = { ...NOT_READ, verdict: 'unreadable', fault: messageOf(error) }
    })
    // What was read of a cancelled run would look like a run that died.
    if (options.signal?.aborted) entry.facts = { ...NOT_READ, verdict: 'waiting' }
    options.signal?.throwIfAborted()
    if (run) this.keep(entry, run)
  }

  /** Reads the waiting runs, one at a time. A cancelling or a limit is thrown, and the rest then keep it as their reason. */
  async read(options: LoadOptions = {}, onRun?: (next: GridRun) => void): Promise<this> {
    const waiting = (): GridRun[] => this.runs.filter(({ facts }) => facts.verdict === 'waiting')
    try {
      for (this.settlePaths(); waiting().length > 0; this.settlePaths()) {
        const [next] = waiting()
        onRun?.(next)
        await this.readOne(next, options)
      }
    } catch (error) {
      for (const run of waiting()) run.facts = { ...NOT_READ, verdict: 'unreadable', fault: messageOf(error) }
      throw error
    }
    return this
  }
}

function tooLarge(what: string, limit: number): LimitError {
  return new LimitError(
    `These runs pass the limit of ${formatCount(limit)} ${what} in a grid. Give fewer, or smaller ones.`,
  )
}
