import { NO_PATH, type PathId } from '../compare/path-index'
import { InputError } from '../errors'
import { type Findings, findingsOf, summariseGrid } from '../grid/findings'
import { Grid, type GridRun } from '../grid/grid'
import { searchGrid } from '../grid/search'
import { Kind } from '../report/node-table'
import type { PassedOver } from '../report/report'
import type { Run } from '../run/run'
import type { RunInput } from '../share/bundle'
import type { NodeKey } from '../view/row'
import { breathe, Throttle } from './pacing'
import { CELL_TICKET, type GridHistory, type GridRow, type RunToOpen } from './protocol'
import { resolveInputs } from './resolve-inputs'
import type { Session } from './session'

function runInputsOf(runs: RunToOpen[]): RunInput[] {
  return runs.map(({ name, inputs }) => ({
    name,
    open: (signal = new AbortController().signal) => resolveInputs(inputs, {}, signal),
  }))
}

/** The grid's part of the API. The run whose cell is selected is the session's open report. */
export class GridPane {
  private findings: Findings = new Map()
  private kept: PathId[] = []
  private columns: GridRun[] = []
  private query = ''
  private revision = 0
  private reading: { grid: Grid; stop: AbortController; done: Promise<unknown> } | undefined
  private shown: { of: GridRun; run: WeakRef<Run>; paths: Int32Array } | undefined
  content = 0

  constructor(private readonly session: Session) {}

  private publish(hasChanged = true): void {
    const { grid, listener } = this.session
    if (!grid) return
    if (hasChanged) {
      this.content++
      this.findings = findingsOf(grid)
      this.columns = [...grid.groups.values()].flat()
    }
    this.kept = searchGrid(grid, this.findings, this.query)
    const waiting = grid.runs.find(({ facts }) => facts.verdict === 'waiting')
    listener?.onGrid?.({
      ...summariseGrid(grid, this.findings),
      revision: ++this.revision,
      content: this.content,
      reading: waiting?.name,
      order: this.columns.map((run) => grid.runs.indexOf(run)),
      rowCount: this.kept.length,
      query: this.query,
      passedOver: grid.passedOver,
    })
  }

  /** Its runs wait for `read`. With none, the grid is closed. */
  replace(grid: Grid | undefined): void {
    this.cancel()
    this.session.grid = grid
    this.query = ''
    if (grid) this.publish()
    else this.session.listener?.onGrid?.(undefined)
  }

  open(runs: RunToOpen[], passedOver: PassedOver[]): void {
    this.replace(new Grid().add(runInputsOf(runs), passedOver))
  }

  add(runs: RunToOpen[], passedOver: PassedOver[]): void {
    this.session.grid?.add(runInputsOf(runs), passedOver)
    this.publish()
  }

  close(): void {
    this.replace(undefined)
  }

  /** Resolves, when no run is waiting, to whether the grid is still the open one. */
  async read(): Promise<boolean> {
    const { grid } = this.session
    if (!grid) return false
    if (this.reading?.grid !== grid) {
      const stop = new AbortController()
      const show = (): void => void (grid === this.session.grid && this.publish())
      const throttle = new Throttle(async () => show())
      const done = grid
        .read({ signal: stop.signal, onProgress: breathe }, () => void throttle.request())
        .catch((error: unknown) => {
          if (!stop.signal.aborted) throw error
        })
        .finally(() => {
          throttle.stop()
          if (this.reading?.grid === grid) this.reading = undefined
          show()
        })
      this.reading = { grid, stop, done }
    }
    await this.reading.done
    return grid === this.session.grid
  }

  cancel(): void {
    this.reading?.stop.abort(new InputError('Reading was cancelled.'))
  }

  private runOf(id: number): GridRun | undefined {
    return this.session.grid?.runs.find((run) => run.id === id)
  }

  change(id: number, change: { name: string } | { place: number } | 'remove'): void {
    const [{ grid }, run] = [this.session, this.runOf(id)]
    if (!grid || !run) return
    if (change === 'remove') grid.remove(run)
    else if ('name' in change) grid.rename(run, change.name)
    else grid.move(run, change.place)
    this.publish()
  }

  setQuery(query: string): void {
    this.query = query
    this.publish(false)
  }

  private rowOf(grid: Grid, path: PathId): GridRow {
    return {
      path,
      names: grid.rows.namesOf(path),
      isStream: grid.rows.kind[path] === Kind.Stream,
      finding: this.findings.get(path),
      results: this.columns.map((run) => grid.resultOf(run, path)),
    }
  }

  rows(from: number, to: number): GridRow[] {
    const { grid } = this.session
    return grid
      ? this.kept.slice(from, to).flatMap((path) => (path < grid.rows.count ? this.rowOf(grid, path) : []))
      : []
  }

  /** -1 if the query hides it. */
  indexOf(path: PathId): number {
    return this.kept.indexOf(path)
  }

  history(path: PathId): GridHistory | undefined {
    const { grid } = this.session
    if (!grid || path >= grid.rows.count) return undefined
    const runsBy = new Map<string, number[]>()
    for (const { id, column } of this.columns) {
      const text = column?.messages.get(path)
      if (text && !runsBy.get(text)?.push(id)) runsBy.set(text, [id])
    }
    return {
      ...this.rowOf(grid, path),
      times: this.columns.map(({ column }) => column?.cells.timeOf(path)),
      messages: [...runsBy].map(([text, runs]) => ({ text, runs })).sort((a, b) => b.runs.length - a.runs.length),
    }
  }

  /** A row's id depends on the order in which runs were read, so an address has a hash of its path. */
  addressOf(path: PathId): string {
    return this.session.grid?.rows.index.hashOf(path).toString(36) ?? ''
  }

  pathAt(address: string): PathId | undefined {
    return this.kept.find((path) => this.addressOf(path) === address)
  }

  /** Makes the run the open report, and finds the row's node there. Resolves to nothing if another took its place. */
  async showCell(id: number, path: PathId | undefined): Promise<{ node?: NodeKey } | undefined> {
    const { session } = this
    const entry = this.runOf(id)
    if (!entry?.column) return undefined
    if (this.shown?.of !== entry || !session.view || this.shown.run.deref() !== session.view.run) {
      const request = { inputs: [{ kind: 'run', id } as const], query: '', ticket: CELL_TICKET }
      if (!(await session.open(request)) || !session.grid) return undefined
      this.shown = { of: entry, run: new WeakRef(session.run), paths: session.grid.rows.add(session.run) }
    } else session.jobs.dropUnshown()
    const node = path === undefined ? -1 : path === NO_PATH ? entry.column.ownFaultAt : this.shown.paths.indexOf(path)
    return { node: node < 0 ? undefined : node }
  }
}
