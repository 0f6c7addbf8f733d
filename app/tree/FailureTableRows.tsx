// biome-ignore-all lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the grid holds the focus and takes the keys
import { ArrowDown, ArrowUp } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatDuration, showControls } from '../../src/format'
import type { FailureOrder, FailureRow } from '../../src/worker/protocol'
import { goTo } from '../state/browsing'
import { attempt, setState } from '../state/store'
import { LongName } from '../ui/LongName'
import { Marked } from '../ui/Marked'
import { lookOf, StatusIcon } from '../ui/StatusIcon'
import { Badges } from './NodeLabels'

const COLUMNS = { name: 'Name', place: 'Place', message: 'Message', time: 'Time' } as const

export function FailureTableHead({ order }: { order: FailureOrder }): ReactNode {
  const isDescending = order.isReversed !== (order.by === 'time')
  const direction = isDescending ? 'descending' : 'ascending'
  return (
    <div role="row" aria-rowindex={1} className="failure-head">
      {(Object.keys(COLUMNS) as FailureOrder['by'][]).map((by) => (
        <div key={by} role="columnheader" aria-sort={by === order.by ? direction : undefined}>
          <button
            type="button"
            className="quiet small"
            onClick={() => setState({ listOrder: { by, isReversed: by === order.by && !order.isReversed } })}
          >
            {COLUMNS[by]}
            {by === order.by && (isDescending ? <ArrowDown /> : <ArrowUp />)}
          </button>
        </div>
      ))}
    </div>
  )
}

interface Props {
  row: FailureRow
  index: number
  y: number
  isSelected: boolean
}

export function FailureTableRow({ row: { node, facts, place, message }, index, y, isSelected }: Props): ReactNode {
  return (
    <div
      id={`failure_${node}`}
      role="row"
      aria-rowindex={index + 2}
      aria-selected={isSelected}
      className="row failure-row"
      style={{ top: y }}
      onClick={() => attempt(goTo(node, { align: 'nearest' }).then(() => setState({ isPaneOpen: true })))}
    >
      <span role="gridcell" className="failure-name">
        <StatusIcon look={lookOf(facts)} />
        <LongName text={facts.name} />
        <Badges facts={facts} />
      </span>
      <span role="gridcell" className="failure-place muted">
        <LongName text={place} />
      </span>
      <span role="gridcell" className="failure-message grow muted" title={showControls(message)}>
        <Marked text={message} />
      </span>
      <span role="gridcell" className="row-time">
        {facts.durationMs !== undefined && formatDuration(facts.durationMs)}
      </span>
    </div>
  )
}
