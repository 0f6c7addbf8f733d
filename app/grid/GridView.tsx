import { type ReactNode, useMemo } from 'react'
import { markPattern } from '../../src/view/query'
import type { GridSnapshot } from '../../src/worker/protocol'
import { Splitter } from '../shell/Splitter'
import { useSettings } from '../state/settings'
import { useStore } from '../state/store'
import { classes } from '../ui/classes'
import { MarkContext } from '../ui/Marked'
import { CellPane } from './CellPane'
import { GridSummary } from './GridSummary'
import { GridTable } from './GridTable'

/** The grid has the whole width until a cell is opened. */
export function GridView({ grid }: { grid: GridSnapshot }): ReactNode {
  const treePercent = useSettings((settings) => settings.treePercent)
  const cell = useStore((state) => (state.isPaneOpen ? state.cell : undefined))
  const isWide = useSettings((settings) => settings.isLogWide)
  const isLogShown = useStore((state) => state.tab === 'log')
  const marks = useMemo(() => markPattern(grid.query), [grid.query])
  return (
    <MarkContext value={marks}>
      <GridSummary grid={grid} isPaneOpen={cell !== undefined} />
      <div
        className={classes(
          'panes',
          cell && 'is-pane-open',
          cell?.run !== undefined && isWide && isLogShown && 'is-wide',
        )}
        style={{
          gridTemplateColumns: cell ? `minmax(0, ${treePercent}fr) auto minmax(0, ${100 - treePercent}fr)` : '100%',
        }}
      >
        <GridTable grid={grid} />
        {cell && <Splitter />}
        {cell && <CellPane grid={grid} cell={cell} />}
      </div>
    </MarkContext>
  )
}
