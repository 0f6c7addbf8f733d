// biome-ignore-all lint/a11y/useSemanticElements: a table's own layout cannot be virtualized
import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useEffectEvent, useRef } from 'react'
import { plural } from '../../src/format'
import type { GridRow, GridSnapshot } from '../../src/worker/protocol'
import { inTurn } from '../state/browsing'
import { followCell, moveCell, selectCell, setGridQuery } from '../state/grid-cells'
import { attempt, type Cell, getState, useStore } from '../state/store'
import { focusTree } from '../tree/focus'
import { useVirtualRows } from '../ui/useVirtualRows'
import { useWindow } from '../ui/useWindow'
import { GridHead } from './GridHead'
import { GridRowView } from './GridRowView'
import { useColumns } from './useColumns'

/** As in grid.css. */
const ROW_HEIGHT = 46
const FAR = 1e9

function stepsOf({ key, ctrlKey, metaKey }: KeyboardEvent, page: number): [rows: number, columns: number] | undefined {
  const corner = ctrlKey || metaKey ? FAR : 0
  const steps: Record<string, [number, number]> = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
    PageUp: [-page, 0],
    PageDown: [page, 0],
    Home: [-corner, -FAR],
    End: [corner, FAR],
  }
  return steps[key]
}

function openCell(): void {
  inTurn(async () => {
    const { cell } = getState()
    if (cell) selectCell(cell, true)
  })
}

function onClick({ target }: MouseEvent): void {
  const row = (target as Element).closest<HTMLElement>('[role="row"]')
  const { run } = (target as Element).closest<HTMLElement>('[data-run]')?.dataset ?? {}
  const [id, path] = [run, row?.dataset.path].map((text) => (text === undefined ? undefined : Number(text)))
  if (row && (id ?? path) !== undefined) selectCell({ run: id, path, row: Number(row.ariaRowIndex) - 2 }, true)
}

function NoRows({ query }: { query: string }): ReactNode {
  return (
    <div className="empty-state">
      <p>{query === '' ? 'No test failed in any run that was read.' : 'No test matches.'}</p>
      <button type="button" onClick={() => setGridQuery(query === '' ? 'is:all' : '')}>
        {query === '' ? 'Show all tests' : 'Clear the search'}
      </button>
    </div>
  )
}

export function GridTable({ grid }: { grid: GridSnapshot }): ReactNode {
  const { rowCount, revision, query, reading } = grid
  const cell = useStore((state) => state.cell)
  const head = useRef<HTMLDivElement>(null)
  const list = useVirtualRows(rowCount, ROW_HEIGHT, { head })
  const columns = useColumns(grid, list.scroller)
  const [first, last] = [list.items[0]?.index ?? 0, list.items.at(-1)?.index ?? 40]
  const rowAt = useWindow<GridRow>(revision, first, last, (viewer, from, to) => viewer.gridPane.rows(from, to))
  const column = columns.runs.findIndex(({ id }) => id === cell?.run)

  const reveal = useEffectEvent((shown: Cell | undefined, _layout: string) => {
    if (shown && shown.row >= 0) list.scrollToRow(shown.row, 'nearest')
    if (column >= 0) columns.scrollTo(column)
    // The latest runs matter most. With groups, no one place has them all.
    else if (!shown && columns.runs.every(({ group }) => group === columns.runs[0].group))
      columns.scrollTo(columns.runs.findLastIndex(({ verdict }) => verdict !== 'waiting'))
  })
  useEffect(() => reveal(cell, `${columns.fullWidth} ${reading}`), [cell, columns.fullWidth, reading])
  useEffect(() => (revision > 0 ? attempt(followCell()) : undefined), [revision])
  useEffect(() => (getState().dialog ? undefined : focusTree(true)), [])

  const onKeyDown = (event: KeyboardEvent): void => {
    const steps = event.altKey ? undefined : stepsOf(event, list.pageSize())
    if (!steps && event.key !== 'Enter' && event.key !== ' ') return
    event.preventDefault()
    if (steps) moveCell(...steps)
    else openCell()
  }
  const isColumnDrawn = column < 0 || columns.shown.some(({ index }) => index === column)
  const isDrawn =
    cell &&
    isColumnDrawn &&
    (cell.row < 0 || (cell.row >= first && cell.row <= last && rowAt(cell.row)?.path === cell.path))
  return (
    <div className="tree-pane grid-frame">
      <div
        ref={list.scroller}
        role="grid"
        aria-label="Runs"
        aria-rowcount={rowCount + 1}
        aria-colcount={columns.runs.length + 1}
        aria-activedescendant={isDrawn ? 'selected-cell' : undefined}
        tabIndex={0}
        className="grid"
        onKeyDown={onKeyDown}
        onClick={onClick}
      >
        <GridHead ref={head} columns={columns} cell={cell} title={plural(rowCount, 'row')} />
        <div role="rowgroup" className="virtual-space" style={{ height: list.height, width: columns.fullWidth }}>
          {list.items.map(({ index, y }) => {
            const row = rowAt(index)
            return row && <GridRowView key={index} {...{ row, index, y, columns, cell }} />
          })}
        </div>
      </div>
      {rowCount === 0 && reading === undefined && <NoRows query={query} />}
    </div>
  )
}
