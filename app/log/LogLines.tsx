import { type CSSProperties, type KeyboardEvent, type ReactNode, type RefObject, useEffect } from 'react'
import { showControls } from '../../src/format'
import type { LogLine, NodeKey, Snapshot } from '../../src/worker/protocol'
import { useSettings } from '../state/settings'
import { useStore } from '../state/store'
import { classes } from '../ui/classes'
import { useVirtualRows } from '../ui/useVirtualRows'
import { useWindow } from '../ui/useWindow'
import { LogRow } from './LogRow'
import { useLogCopy } from './useLogCopy'
import { useLogCursor } from './useLogCursor'

const LINE_HEIGHT = 20
/** Above the list, where a row is in the page but never seen. */
const OUT_OF_SIGHT = -100_000

interface Props {
  snapshot: Snapshot
  node: NodeKey | undefined
  topLine: RefObject<number>
  onNote: (note: string) => void
}

/** Scrolls sideways to the first match in the marked line. */
function showMatch(list: HTMLElement | null): void {
  const match = list?.querySelector('[aria-current] mark')?.getBoundingClientRect()
  if (!list || !match) return
  const { left, width } = list.getBoundingClientRect()
  const end = match.right - left + list.scrollLeft
  list.scrollLeft = end < width - 32 ? 0 : match.left - left + list.scrollLeft - width / 2
}

/** The selected node's lines are tinted, and choosing a line selects its node. */
export function LogLines({ snapshot: { log, revision, summary }, node, topLine, onNote }: Props): ReactNode {
  const { wrapsLog, hidesPrefixes } = useSettings()
  const marked = useStore((state) => state.lines)
  const count = log.rowCount
  const list = useVirtualRows(count, LINE_HEIGHT, { measureKey: wrapsLog ? 'wrapped' : undefined })
  const { items, scroller } = list
  const [first, last] = [items[0]?.index ?? 0, items.at(-1)?.index ?? 60]
  const lineAt = useWindow<LogLine>(`${revision} ${hidesPrefixes}`, first, last, (viewer, from, to) =>
    viewer.logPane.lines(from, to, hidesPrefixes),
  )
  const cursor = useLogCursor(list, count, lineAt, node)
  const held = useLogCopy(scroller, lineAt, onNote)
  const inView = items.flatMap((item) => {
    const line = lineAt(item.index)
    return line ? [{ ...item, line }] : []
  })
  const away = held.filter((row) => !inView.some(({ index }) => index === row.index))
  const shown = [...inView, ...away.map((row) => ({ ...row, y: OUT_OF_SIGHT }))].sort((a, b) => a.index - b.index)
  const top = lineAt(list.topIndex)
  const shownMark = inView.some(({ line }) => line.id === marked?.from) ? marked : undefined
  useEffect(() => {
    topLine.current = top?.id ?? topLine.current
  })
  useEffect(() => shownMark && showMatch(scroller.current), [shownMark, scroller])

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key.toLowerCase() === 'a' && (event.ctrlKey || event.metaKey)) {
      event.preventDefault()
      getSelection()?.selectAllChildren(event.currentTarget)
    } else cursor.onKeyDown(event)
  }
  const digits = String(inView.reduce((most, { line }) => Math.max(most, line.number ?? 0), 999)).length
  return (
    <>
      {summary.fileCount > 1 && <p className="log-file">{showControls(top?.file ?? '')}</p>}
      <div
        ref={scroller}
        role="listbox"
        aria-label="Log lines"
        aria-busy={shown.length === 0}
        aria-activedescendant={
          inView.some(({ index }) => index === cursor.active) ? `line_${cursor.active}` : undefined
        }
        tabIndex={0}
        className={classes('log', wrapsLog && 'is-wrapped')}
        style={{ '--digits': digits } as CSSProperties}
        onKeyDown={onKeyDown}
        onClick={cursor.onClick}
      >
        <div role="presentation" className="virtual-space" style={{ height: list.height }}>
          {shown.map((item) => (
            <LogRow
              key={item.index}
              {...item}
              count={count}
              isActive={item.index === cursor.active}
              isMarked={marked !== undefined && item.line.id >= marked.from && item.line.id <= marked.to}
              isSelected={item.line.owner === node}
              measure={list.measure}
            />
          ))}
        </div>
      </div>
    </>
  )
}
