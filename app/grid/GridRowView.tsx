// biome-ignore-all lint/a11y/useSemanticElements: a table's own layout cannot be virtualized
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus, and names the active cell
import type { ReactNode } from 'react'
import { showControls } from '../../src/format'
import { isRead, RESULT_NAMES, RESULT_WORDS } from '../../src/grid/words'
import type { GridRow } from '../../src/worker/protocol'
import type { Cell } from '../state/store'
import { classes } from '../ui/classes'
import { LongName } from '../ui/LongName'
import { FindingLine } from './FindingLine'
import { ResultIcon } from './icons'
import type { Columns } from './useColumns'

interface Props {
  row: GridRow
  index: number
  y: number
  columns: Columns
  cell: Cell | undefined
}

export function titleOf({ names, isStream }: GridRow): string {
  return names.join(' › ') + (isStream ? ' (the file itself)' : '')
}

export function GridRowView({
  row,
  index,
  y,
  columns: { shown, width, namesWidth, fullWidth },
  cell,
}: Props): ReactNode {
  const { path, finding, results } = row
  const selection = (run: number | undefined): { id?: string; 'aria-selected': boolean } => {
    const isSelected = cell?.path === path && cell.run === run
    return { id: isSelected ? 'selected-cell' : undefined, 'aria-selected': isSelected }
  }
  return (
    <div
      role="row"
      aria-rowindex={index + 2}
      data-path={path}
      className={classes('grid-row', cell?.path === path && 'is-current')}
      style={{ top: y, width: fullWidth }}
    >
      <div
        role="rowheader"
        aria-colindex={1}
        {...selection(undefined)}
        className="grid-names"
        style={{ width: namesWidth }}
      >
        <LongName text={titleOf(row)} />
        {finding && <FindingLine finding={finding} />}
      </div>
      {shown.map(({ index: column, left, run, startsGroup }) => {
        const hasResult = isRead(run) && column < results.length
        const label = showControls(`${run.name}: ${hasResult ? RESULT_WORDS[results[column]] : 'not read'}`)
        return (
          <div
            key={run.id}
            role="gridcell"
            aria-colindex={column + 2}
            aria-label={label}
            title={label}
            {...selection(run.id)}
            data-run={run.id}
            className={classes(
              'grid-cell',
              startsGroup && 'starts-group',
              hasResult && `holds-${RESULT_NAMES[results[column]]}`,
            )}
            style={{ left, width }}
          >
            {hasResult && <ResultIcon result={results[column]} />}
          </div>
        )
      })}
    </div>
  )
}
