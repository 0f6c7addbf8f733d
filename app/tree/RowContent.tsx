import { ChevronRight, CircleX, Ellipsis, Info, TriangleAlert, UnfoldVertical } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatCount, formatDuration } from '../../src/format'
import type { Counts, Row } from '../../src/worker/protocol'
import { classes } from '../ui/classes'
import { LongName } from '../ui/LongName'
import { Marked } from '../ui/Marked'
import { lookOf, StatusIcon } from '../ui/StatusIcon'
import { Badges, CountLabels, DirectiveLabel } from './NodeLabels'

function NodeContent({
  row: { node, facts, summary, isExpanded },
}: {
  row: Extract<Row, { type: 'node' }>
}): ReactNode {
  return (
    <>
      <span className="row-twisty">{isExpanded !== undefined && <ChevronRight className="twisty" />}</span>
      <StatusIcon look={lookOf(facts)} />
      <span className="row-label">
        <LongName text={facts.name} className={classes('row-name', facts.counts && 'is-parent')} />{' '}
        {(facts.directive || summary) && (
          <span className="row-remark">
            {facts.directive ? <DirectiveLabel facts={facts} /> : <Marked text={summary} />}
          </span>
        )}
      </span>
      <Badges facts={facts} />
      {node < 0 && !facts.change && <span className="badge">in the baseline</span>}
      {facts.counts && <CountLabels counts={facts.counts} />}
      {facts.durationMs !== undefined && <span className="row-time">{formatDuration(facts.durationMs)}</span>}
    </>
  )
}

const ICONS = { more: Ellipsis, rest: Ellipsis, neighbours: UnfoldVertical, error: CircleX, note: undefined }

function describeNeighbours({ total, pass, skip, todo }: Counts): string {
  const parts = Object.entries({ passed: pass, skipped: skip, todo }).filter(([, count]) => count > 0)
  return total === 0 ? 'No tests' : parts.map(([word, count]) => `${formatCount(count)} ${word}`).join(', ')
}

export function RowContent({ row }: { row: Row }): ReactNode {
  if (row.type === 'node') return <NodeContent row={row} />
  const Icon = row.type === 'problem' ? (row.failsRun ? TriangleAlert : Info) : ICONS[row.type]
  const isWarning = row.type === 'problem' && row.failsRun
  return (
    <>
      <span className="row-twisty" />
      {Icon && (
        <Icon className={classes('status-icon', isWarning && 'is-incomplete', row.type === 'error' && 'is-fail')} />
      )}
      <span className={classes('row-text', row.type === 'note' && `tone-${row.tone}`)}>
        {row.type === 'neighbours' ? describeNeighbours(row.counts) : <Marked text={row.text} />}
      </span>
      {row.type === 'problem' && <code className="row-code roomy-only">{row.code}</code>}
    </>
  )
}
