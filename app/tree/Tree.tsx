import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react'
import { shifted } from '../../src/view/shifts'
import type { Cursor, Row, Snapshot } from '../../src/worker/protocol'
import { attempt, getState, type State, useStore } from '../state/store'
import { useVirtualRows } from '../ui/useVirtualRows'
import { useWindow } from '../ui/useWindow'
import { ask } from '../worker/client'
import { Trail } from './Trail'
import { rowId, TreeRow } from './TreeRow'
import { handleTreeKey } from './tree-keys'

const ROW_HEIGHT = 28

export function Tree({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { rowCount, revision, content, matches, shifts } = snapshot
  // The last rows of a live run come when it is live no more.
  const [followsEnd] = useState(snapshot.live !== undefined)
  const cursor = useStore((state) => state.cursor)
  const scrollRequest = useStore((state) => state.scrollRequest)
  const list = useVirtualRows(rowCount, ROW_HEIGHT, { coveredTop: ROW_HEIGHT, followsEnd })
  const { items, topIndex, isScrolled } = list
  const rowAt = useWindow<Row>(revision, items[0]?.index ?? 0, items.at(-1)?.index ?? 60, (viewer, from, to) =>
    viewer.rows(from, to),
  )
  // An answer from the worker is acted on with the list as it is then, not as it was when asked.
  const latest = useRef(list)
  useLayoutEffect(() => {
    latest.current = list
  })

  useEffect(() => {
    const scroll = async ({ align, onlyFromTop }: NonNullable<State['scrollRequest']>): Promise<void> => {
      const { cursor: target, query } = getState()
      const { index, isExact } = target ? await ask((viewer) => viewer.locate(target)) : { index: 0, isExact: false }
      if (onlyFromTop && latest.current.isScrolled && !latest.current.isFollowing()) return
      latest.current.scrollToRow(isExact || query === '' ? index : 0, align)
    }
    if (scrollRequest) attempt(scroll(scrollRequest))
  }, [scrollRequest])

  // Rows that appear above the top one while a log is read must not move what is on screen.
  const holdTopRow = useEffectEvent(async (_content: number) => {
    const anchor: Cursor | undefined = isScrolled && !list.isFollowing() ? rowAt(topIndex) : undefined
    const found =
      anchor && (await ask((viewer) => viewer.locate({ node: shifted(anchor.node, shifts), part: anchor.part })))
    if (found?.isExact && found.index !== topIndex) latest.current.scrollByRows(found.index - topIndex)
  })
  useEffect(() => attempt(holdTopRow(content)), [content])

  const onKeyDown = (event: KeyboardEvent): void => {
    if (!event.altKey && !event.metaKey && handleTreeKey(event.key, list.pageSize())) event.preventDefault()
  }
  const shown = items.flatMap(({ index, y }) => {
    const row = rowAt(index)
    return row ? [{ row, y, id: rowId(row) }] : []
  })
  // The row that stands for a hidden stream's problem is selected with that stream.
  const selected =
    cursor &&
    (shown.find(({ id }) => id === rowId(cursor)) ?? shown.find(({ row }) => row.node === cursor.node && row.part <= 1))
      ?.id
  return (
    <div className="tree-frame" hidden={rowCount === 0 && matches !== undefined}>
      {isScrolled && <Trail index={topIndex} revision={revision} />}
      <div
        ref={list.scroller}
        role="tree"
        aria-label="Tests"
        aria-activedescendant={selected}
        aria-busy={shown.length === 0}
        tabIndex={0}
        className="tree"
        onKeyDown={onKeyDown}
        onClick={list.stopFollowing}
      >
        <div role="presentation" className="virtual-space" style={{ height: list.height }}>
          {shown.map(({ row, y, id }) => (
            <TreeRow key={id} row={row} y={y} isSelected={id === selected} />
          ))}
        </div>
      </div>
    </div>
  )
}
