import { NO_PATH, type PathId } from '../compare/path-index'
import { findCutOff } from '../compare/paths'
import { hasDied } from '../details/last-words'
import { clip } from '../format'
import { SHOWN } from '../limits'
import { Flag, Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import { Severity } from '../report/problem'
import type { Run } from '../run/run'
import { totalDuration } from '../run/summary'
import { causeOf } from '../view/preview'
import { Cells } from './cells'
import type { Rows } from './rows'
import { Result } from './words'

const LONGEST_MESSAGE = 300
const RESULT_OF_STATUS = [Result.Pass, Result.Fail, Result.Skip, Result.Todo, Result.NotReached]

/** A stream's cell is about the stream itself: a failed test in it has a row of its own. */
function hasOwnFault({ report }: Run, id: NodeId): boolean {
  const isOwn = report.problemsOf(id).some(({ severity, isEcho }) => severity !== Severity.None && !isEcho)
  return isOwn || (report.unlisted.get(id)?.fail ?? 0) > 0
}

/** All that a grid keeps of a run that it has read. */
export class Column {
  readonly cells: Cells
  /** The paths that failed by themselves here, or passed only on a retry. Only those can have a pattern. */
  readonly troubled: PathId[] = []
  readonly messages = new Map<PathId, string>()
  /** Under these, a missing test was not reached. */
  readonly stopped = new Set<PathId>()
  /** The file or stream whose fault fails the row of the run itself. */
  ownFaultAt: NodeId = NO_NODE
  /** A harness counted the tests that passed, and listed only those that failed. */
  private readonly hidesPasses: boolean

  constructor(
    run: Run,
    private readonly rows: Rows,
  ) {
    const { nodes, unlisted, verdict } = run.report
    const paths = rows.add(run)
    this.cells = new Cells(rows.count)
    this.hidesPasses = unlisted.size > 0 && [...unlisted.values()].every(({ fail }) => fail === 0)
    for (let id = 0; id < nodes.count; id++) {
      const result =
        nodes.status[id] === Status.Fail ? this.noteFailure(run, id, paths[id]) : RESULT_OF_STATUS[nodes.status[id]]
      const isRetried = result === Result.Pass && nodes.has(id, Flag.Retried)
      if (isRetried) this.troubled.push(paths[id])
      if (paths[id] !== NO_PATH)
        this.cells.set(paths[id], isRetried ? Result.PassOnRetry : result, nodes.durationOf(id))
    }
    for (const id of findCutOff(run.report)) this.stopped.add(id === NO_NODE ? NO_PATH : paths[id])
    // A run that is not green always has a red row.
    if (verdict !== 'passed' && this.troubled.length === 0) this.noteTrouble(run, 0, NO_PATH)
    const own = this.ownFaultAt === NO_NODE ? Result.Pass : Result.Fail
    this.cells.set(NO_PATH, own, totalDuration(nodes, 0, nodes.count) ?? Number.NaN)
  }

  private noteFailure(run: Run, id: NodeId, path: PathId): Result {
    const { kind, tally } = run.report.nodes
    const isStream = kind[id] <= Kind.Stream
    const isParentsOwn = (): boolean =>
      kind[id] === Kind.Test && this.messages.size < SHOWN.gridMessages && run.failures.hasOwnError(id)
    const isOwn = tally[id] === Status.Fail || hasOwnFault(run, id) || isParentsOwn()
    if (isOwn) this.noteTrouble(run, id, path)
    if (kind[id] === Kind.Stream && hasDied(run.report, id) && !isWhole(run, id)) this.stopped.add(path)
    return isStream && !isOwn ? Result.Pass : Result.Fail
  }

  private noteTrouble(run: Run, id: NodeId, path: PathId): void {
    if (path === NO_PATH && this.ownFaultAt !== NO_NODE) return
    if (path === NO_PATH) this.ownFaultAt = id
    this.troubled.push(path)
    if (this.messages.size < SHOWN.gridMessages)
      this.messages.set(path, this.rows.shared(clip(causeOf(run, id), LONGEST_MESSAGE)))
  }

  /** Why a test is missing is worked out from its nearest ancestor here, since later runs may add tests. */
  resultOf(path: PathId): Result {
    const { cells, rows } = this
    const { parent, hasStreams } = rows.index
    const own = cells.resultOf(path)
    if (own !== Result.Absent) return own
    let up = parent[path]
    while (cells.resultOf(up) === Result.Absent) up = parent[up]
    const above = cells.resultOf(up)
    if (this.stopped.has(up) || (rows.kind[up] === Kind.Test && above === Result.Fail)) return Result.NotReached
    const isInStream = hasStreams ? rows.kind[up] === Kind.Stream : up === NO_PATH
    return this.hidesPasses && isInStream && above === Result.Pass ? Result.Pass : Result.Absent
  }
}

/** A program that crashed after its whole plan left nothing unreached. One that is cut off is found by its problems. */
function isWhole({ text }: Run, id: NodeId): boolean {
  return text.statements(id).plan !== undefined
}
