import type { Address } from '../../src/share/address'
import { ask } from '../worker/client'
import { writeAddress, writeAddressSoon } from './address-bar'
import { inTurn } from './browsing'
import { attempt, type Cell, getState, setState } from './store'

/** A run is read only once the keyboard has come to rest on it. */
const REST_MS = 120

let timer: ReturnType<typeof setTimeout> | undefined

async function readCell(cell: Cell): Promise<void> {
  const { run, path } = cell
  if (run === undefined || !getState().isInGrid) return
  if (getState().shownCell?.run !== run) setState({ shownCell: undefined })
  const shown = await ask((viewer) => viewer.gridPane.showCell(run, path))
  const now = getState()
  if (!shown || !now.isInGrid || now.cell?.run !== run || now.cell.path !== path) return
  // Where the run has no such test, its log opens on what went wrong.
  const node = shown.node ?? (await ask((viewer) => viewer.firstFailure()))
  setState({
    shownCell: { ...cell, hasNode: shown.node !== undefined },
    lines: undefined,
    cursor: node === undefined ? undefined : { node, part: 0 },
  })
}

export function selectCell(cell: Cell, opensPane = false): void {
  const { isPaneOpen, snapshot, shownCell } = getState()
  setState({ cell, isPaneOpen: isPaneOpen || opensPane })
  writeAddressSoon()
  clearTimeout(timer)
  const isAtHand = snapshot && shownCell?.run === cell.run
  if (isPaneOpen || opensPane) timer = setTimeout(() => attempt(readCell(cell)), opensPane || isAtHand ? 0 : REST_MS)
}

/** Steps stop at the edges. The column and the row before the first are the headings. */
export function moveCell(rows: number, columns: number): void {
  inTurn(async () => {
    const { grid, cell } = getState()
    if (!grid) return
    const within = (index: number, count: number): number => Math.max(-1, Math.min(count - 1, index))
    const ids = grid.order.map((index) => grid.runs[index].id)
    const row = within(cell ? cell.row + rows : Math.max(0, rows - 1), grid.rowCount)
    const column = within((cell?.run === undefined ? -1 : ids.indexOf(cell.run)) + columns, ids.length)
    const [found] = row < 0 ? [] : await ask((viewer) => viewer.gridPane.rows(row, row + 1))
    selectCell({ row, path: found?.path, run: ids[row < 0 ? Math.max(0, column) : column] })
  })
}

/** Call when the rows have changed. A cell that is gone gives up the selection. */
export async function followCell(): Promise<void> {
  const { cell, grid } = getState()
  if (!cell) return
  const { run, path } = cell
  const row = path === undefined ? -1 : await ask((viewer) => viewer.gridPane.indexOf(path))
  const isGone = (path !== undefined && row < 0) || (run !== undefined && !grid?.runs.some(({ id }) => id === run))
  if (getState().cell !== cell) return
  if (isGone) setState({ cell: undefined, isPaneOpen: false })
  else if (row !== cell.row) setState({ cell: { ...cell, row } })
}

export function setGridQuery(query: string, isTyped = false): void {
  setState({ gridQuery: query })
  attempt(ask((viewer) => viewer.gridPane.setQuery(query)))
  if (isTyped) writeAddressSoon()
  else writeAddress('push')
}

export async function restoreCell({ test, pane }: Pick<Address, 'test' | 'pane'>): Promise<void> {
  const [number, hash] = test?.split(':') ?? []
  const run = getState().grid?.runs[Number(number) - 1]?.id
  const path = hash ? await ask((viewer) => viewer.gridPane.pathAt(hash)) : undefined
  if (path === undefined && (hash || run === undefined)) return
  const row = path === undefined ? -1 : await ask((viewer) => viewer.gridPane.indexOf(path))
  setState({ tab: pane === 'log' ? pane : 'details' })
  selectCell({ run, path, row }, true)
}
