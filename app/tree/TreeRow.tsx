import { type MouseEvent, memo, type ReactNode } from 'react'
import type { Cursor, Row } from '../../src/worker/protocol'
import { activate, isAction, select } from '../state/browsing'
import { attempt, setState } from '../state/store'
import { classes } from '../ui/classes'
import { RowContent } from './RowContent'

/** Deeper rows are indented no further, so that their names stay on screen. */
const DEEPEST_INDENT = 16

export function rowId({ node, part }: Cursor): string {
  return `row_${node}_${part}`
}

export const TreeRow = memo(function TreeRow({
  row,
  y,
  isSelected,
}: {
  row: Row
  y: number
  isSelected: boolean
}): ReactNode {
  const onClick = ({ target, detail }: MouseEvent): void => {
    const isOnTwisty = (target as Element).closest('.row-twisty') !== null
    select(row)
    if (isAction(row) || isOnTwisty || detail === 2) attempt(activate(row))
    else setState({ isPaneOpen: true })
  }
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the tree holds the focus and takes the keys
    <div
      id={rowId(row)}
      role="treeitem"
      aria-level={row.level}
      aria-posinset={row.position}
      aria-setsize={row.siblings}
      aria-expanded={row.type === 'node' ? row.isExpanded : row.type === 'neighbours' ? false : undefined}
      aria-selected={isSelected}
      className={classes('row', `row-${row.type}`, row.node < 0 && 'is-gone')}
      style={{ top: y, paddingLeft: `calc(4px + ${Math.min(row.level - 1, DEEPEST_INDENT)} * var(--indent))` }}
      onClick={onClick}
    >
      <RowContent row={row} />
    </div>
  )
})
