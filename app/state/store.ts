import { create } from 'zustand'
import { messageOf } from '../../src/errors'
import { nameOfGrid } from '../../src/grid/words'
import { shifted } from '../../src/view/shifts'
import type {
  Cursor,
  FailureOrder,
  GridSnapshot,
  LineRange,
  PassedOver,
  Progress,
  RunToOpen,
  Snapshot,
} from '../../src/worker/protocol'
import { CELL_TICKET } from '../../src/worker/protocol'
import { listenToWorker } from '../worker/client'

export type Tab = 'details' | 'overview' | 'log'
export type DialogName = 'share' | 'compare' | 'keys' | 'editor' | 'runs'

/** A place in the grid. With no `path` it is a run's heading, and with no `run` a test's. */
export interface Cell {
  run?: number
  path?: number
  /** The index of its row, or -1 for the headings. */
  row: number
}

export interface Runs {
  runs: RunToOpen[]
  passedOver: PassedOver[]
}

/** View state only. The report itself stays in the worker. */
export interface State {
  snapshot?: Snapshot
  /** It stays while one of its runs is open as a report. */
  grid?: GridSnapshot
  /** The grid is on screen. `snapshot` is then of the run whose cell was last opened. */
  isInGrid?: boolean
  gridQuery: string
  cell?: Cell
  /** The cell whose run and node `snapshot` and `cursor` stand for. */
  shownCell?: Cell & { hasNode: boolean }
  /** The files of the open report, as the runs that they may be. */
  separable?: Runs
  progress?: Progress
  error?: string
  /** Something that was done for the user, and that they should know of. */
  notice?: string
  /** The user has said that this report's likely secrets may be shared. */
  keepsSecrets?: boolean
  query: string
  cursor?: Cursor
  /** A new object asks the tree to scroll to the cursor. */
  scrollRequest?: { align: 'nearest' | 'center'; onlyFromTop?: boolean }
  /** While it is set, a flat list of the failures takes the tree's place. */
  listOrder?: FailureOrder
  tab: Tab
  /** The lines that are marked in the Log pane. A new object asks it to scroll there. */
  lines?: LineRange
  /** What the Log pane looks for. While it is empty, that is the query's words. */
  logFind: string
  /** On a narrow screen, the side pane covers the tree. */
  isPaneOpen: boolean
  /** Above an open report: all the ways in, or only the text box while it is being typed in. */
  panel?: 'open' | 'editor'
  /** The text box. */
  draft: string
  dialog?: DialogName
  /** The addresses that the report and its baseline came from, if they came from nothing else. */
  urls?: string[]
  baselineUrls?: string[]
  /** What the user said that the text behind those addresses is in. */
  encoding?: string
  /** The file as it was given, if the report is of one. */
  original?: { name: string; blob: Blob }
}

export const useStore = create<State>(() => ({
  query: '',
  gridQuery: '',
  logFind: '',
  tab: 'details',
  isPaneOpen: false,
  draft: '',
}))

export const { getState, setState } = useStore

export function nameOfShown({ isInGrid, grid, snapshot }: State): string | undefined {
  return isInGrid ? grid && nameOfGrid(grid.runs) : snapshot?.summary.name
}

export function showError(error: unknown): void {
  setState({ error: messageOf(error) })
}

/** For work that an event starts and nothing waits for. */
export function attempt(work: Promise<unknown>): void {
  work.catch(showError)
}

export const FRESH_PANES = { tab: 'details', isPaneOpen: false, notice: undefined, keepsSecrets: false } as const

listenToWorker({
  onSnapshot(snapshot) {
    const { snapshot: before, cursor, isInGrid } = getState()
    const isAnother = snapshot?.report !== before?.report
    const node = cursor && snapshot && snapshot.content !== before?.content && shifted(cursor.node, snapshot.shifts)
    const moved = cursor && typeof node === 'number' && node !== cursor.node && { cursor: { ...cursor, node } }
    const fresh = {
      cursor: undefined,
      scrollRequest: undefined,
      lines: undefined,
      logFind: '',
      listOrder: undefined,
      query: snapshot?.query ?? '',
      // In a grid, going from one run to the next is no more than choosing another cell.
      ...(!(isInGrid && snapshot?.ticket === CELL_TICKET) && FRESH_PANES),
    } as const
    setState(isAnother ? { snapshot, ...fresh } : { snapshot, ...moved })
  },
  onGrid: (grid) => setState({ grid }),
  onProgress: (progress) => setState({ progress }),
  onCrash: (error) =>
    setState({
      error,
      grid: undefined,
      isInGrid: false,
      snapshot: undefined,
      progress: undefined,
      cursor: undefined,
      dialog: undefined,
    }),
})
