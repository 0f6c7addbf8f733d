import { ChevronRight, Ellipsis, Info, TriangleAlert } from 'lucide-react'
import { type MouseEvent, memo, type ReactNode } from 'react'
import { formatDuration } from '../../src/format'
import type { Cursor, Row } from '../../src/worker/protocol'
import { activate, select } from '../state/browsing'
import { attempt, setState } from '../state/store'
import { classes } from '../ui/classes'
import { Marked } from '../ui/Marked'
import { lookOf, StatusIcon } from '../ui/StatusIcon'
import { Badges, CountLabels, DirectiveLabel } from './NodeLabels'

/** Deeper rows are indented no further, so that their names stay on screen. */
const DEEPEST_INDENT = 16

export function rowId({ node, part }: Cursor): string {
  return `row_${node}_${part}`
}

function NodeContent({ row: { facts, summary, isExpanded } }: { row: Extract<Row, { type: 'node' }> }): ReactNode {
  return (
    <>
      <span className="row-twisty">{isExpanded !== undefined && <ChevronRight className="twisty" />}</span>
      <StatusIcon look={lookOf(facts)} />
      <span className="row-text">
        <bdi className={classes('row-name', facts.counts && 'is-parent')}>
          <Marked text={facts.name} />
        </bdi>{' '}
        {(facts.directive || summary) && (
          <span className="row-remark">
            {facts.directive ? <DirectiveLabel facts={facts} /> : <Marked text={summary} />}
          </span>
        )}
      </span>
      <Badges facts={facts} />
      {facts.counts && <CountLabels counts={facts.counts} />}
      {facts.durationMs !== undefined && <span className="row-time">{formatDuration(facts.durationMs)}</span>}
    </>
  )
}

function Content({ row }: { row: Row }): ReactNode {
  if (row.type === 'node') return <NodeContent row={row} />
  const Icon =
    row.type === 'problem' ? (row.failsRun ? TriangleAlert : Info) : row.type === 'note' ? undefined : Ellipsis
  return (
    <>
      <span className="row-twisty" />
      {Icon && <Icon className={classes('status-icon', row.type === 'problem' && row.failsRun && 'is-incomplete')} />}
      <span className={classes('row-text', row.type === 'note' && `tone-${row.tone}`)}>
        <Marked text={row.text} />
      </span>
      {row.type === 'problem' && <code className="row-code roomy-only">{row.code}</code>}
    </>
  )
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
    const isAction = row.type === 'more' || row.type === 'rest'
    select(row)
    if (isAction || isOnTwisty || detail === 2) attempt(activate(row))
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
      aria-expanded={row.type === 'node' ? row.isExpanded : undefined}
      aria-selected={isSelected}
      className={classes('row', `row-${row.type}`, row.node < 0 && 'is-gone')}
      style={{ top: y, paddingLeft: `calc(4px + ${Math.min(row.level - 1, DEEPEST_INDENT)} * var(--indent))` }}
      onClick={onClick}
    >
      <Content row={row} />
    </div>
  )
})
