// biome-ignore-all lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive: a table element cannot be virtualized
import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent } from 'react'
import { formatCount } from '../../src/format'
import { SHOWN } from '../../src/limits'
import type { FailureOrder, FailureRow, Snapshot } from '../../src/worker/protocol'
import { inTurn, moveInList } from '../state/browsing'
import { setState, useStore } from '../state/store'
import { useAnswer } from '../ui/useAnswer'
import { useVirtualRows } from '../ui/useVirtualRows'
import { useWindow } from '../ui/useWindow'
import { FailureTableHead, FailureTableRow } from './FailureTableRows'
import './failure-table.css'

const ROW_HEIGHT = 44

/** Every failure that the query keeps, a row each. */
export function FailureTable({ snapshot, order }: { snapshot: Snapshot; order: FailureOrder }): ReactNode {
  const node = useStore((state) => state.cursor?.node)
  const version = JSON.stringify([snapshot.content, snapshot.query, order])
  const found = useAnswer(`${version} ${node}`, async (viewer) => ({
    node,
    ...(await viewer.locateFailure(order, node)),
  }))
  const { count = 0, index: selected = -1 } = found ?? {}
  const list = useVirtualRows(count, ROW_HEIGHT)
  const { items } = list
  const rowAt = useWindow<FailureRow>(version, items[0]?.index ?? 0, items.at(-1)?.index ?? 60, (viewer, from, to) =>
    viewer.failureRows(order, from, to),
  )
  // A new order starts at its top, and only a new selection scrolls.
  const show = useEffectEvent((index: number) => index >= 0 && list.scrollToRow(index, 'nearest'))
  const showSelected = useEffectEvent((_node: number | undefined) => show(selected))
  useEffect(() => void (order && show(0)), [order])
  useEffect(() => void showSelected(found?.node), [found?.node])

  const onKeyDown = (event: KeyboardEvent): void => {
    const page = list.pageSize()
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -count, End: count }[event.key]
    if (step) inTurn(() => moveInList(order, step))
    else if (event.key === 'Enter' && event.target === event.currentTarget)
      setState({ tab: 'details', isPaneOpen: true })
    else return
    event.preventDefault()
  }
  const shown = items.flatMap((item) => {
    const row = rowAt(item.index)
    return row ? [{ ...item, row }] : []
  })
  const isPartlySorted = count > SHOWN.sortedFailures && (order.by === 'name' || order.by === 'message')
  return (
    <>
      <div
        role="grid"
        aria-label="Failures"
        aria-rowcount={count + 1}
        aria-activedescendant={shown.some(({ row }) => row.node === node) ? `failure_${node}` : undefined}
        tabIndex={0}
        className="failure-table"
        onKeyDown={onKeyDown}
      >
        <FailureTableHead order={order} />
        <div ref={list.scroller} role="rowgroup" className="failure-rows" tabIndex={-1}>
          <div role="presentation" className="virtual-space" style={{ height: list.height }}>
            {shown.map((item) => (
              <FailureTableRow key={item.row.node} {...item} isSelected={item.row.node === node} />
            ))}
          </div>
        </div>
      </div>
      {found && count === 0 && <p className="pane-note">No failure matches the search.</p>}
      {isPartlySorted && <p className="pane-note">Only the first {formatCount(SHOWN.sortedFailures)} are sorted.</p>}
    </>
  )
}
