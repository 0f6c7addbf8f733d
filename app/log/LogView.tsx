import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useState } from 'react'
import { showControls } from '../../src/format'
import type { LogLine, NodeKey, Snapshot } from '../../src/worker/protocol'
import { goTo } from '../state/browsing'
import { attempt, useStore } from '../state/store'
import { classes } from '../ui/classes'
import { StyledText } from '../ui/Marked'
import { useAnswer } from '../ui/useAnswer'
import { useVirtualRows } from '../ui/useVirtualRows'
import { useWindow } from '../ui/useWindow'
import './log.css'

const LINE_HEIGHT = 20

/** The lines as given. The selected node's are tinted, and choosing a line selects its node. */
export function LogView({
  snapshot: { lineCount, content, summary },
  node,
}: {
  snapshot: Snapshot
  node: NodeKey | undefined
}): ReactNode {
  const list = useVirtualRows(lineCount, LINE_HEIGHT)
  const { items } = list
  const lineAt = useWindow<LogLine>(content, items[0]?.index ?? 0, items.at(-1)?.index ?? 60, (viewer, from, to) =>
    viewer.logLines(from, to),
  )
  const [active, setActive] = useState(0)
  const marked = useStore((state) => state.lines)
  const start = useAnswer(String(node), async (viewer) => (node === undefined ? undefined : viewer.lineOf(node)))

  const moveTo = (index: number, align: 'nearest' | 'center'): void => {
    const line = Math.max(0, Math.min(lineCount - 1, index))
    setActive(line)
    list.scrollToRow(line, align)
  }
  const follow = useEffectEvent((line: number) => {
    // A node that was selected from one of its own lines is in view already.
    if (marked) moveTo(marked.from, 'center')
    else if (lineAt(active)?.owner !== node || active === 0) moveTo(line, 'center')
  })
  useEffect(() => {
    if (start !== undefined) follow(marked?.from ?? start)
  }, [start, marked])

  const choose = (index: number): void => {
    const owner = lineAt(index)?.owner
    setActive(index)
    if (owner !== undefined) attempt(goTo(owner))
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    const page = list.pageSize()
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -lineCount, End: lineCount }[
      event.key
    ]
    if (step) moveTo(active + step, 'nearest')
    else if (event.key === 'Enter' || event.key === ' ') choose(active)
    else return
    event.preventDefault()
  }
  const shown = items.flatMap((item) => {
    const line = lineAt(item.index)
    return line ? [{ ...item, line }] : []
  })
  const gutter = `${String(shown.reduce((most, { line }) => Math.max(most, line.number ?? 0), 99)).length + 2}ch`
  return (
    <div className="log-frame">
      {summary.fileCount > 1 && <p className="log-file">{showControls(lineAt(list.topIndex)?.file ?? '')}</p>}
      <div
        ref={list.scroller}
        role="listbox"
        aria-label="Log lines"
        aria-busy={shown.length === 0}
        aria-activedescendant={shown.some(({ index }) => index === active) ? `line_${active}` : undefined}
        tabIndex={0}
        className="log"
        onKeyDown={onKeyDown}
      >
        <div role="presentation" className="virtual-space" style={{ height: list.height }}>
          {shown.map(({ index, y, line }) => (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list holds the focus and takes the keys
            <div
              key={index}
              id={`line_${index}`}
              role="option"
              aria-selected={line.owner === node}
              aria-posinset={index + 1}
              aria-setsize={lineCount}
              className={classes(
                'log-line',
                index === active && 'is-active',
                index === marked?.from && 'is-marked',
                line.status && `point-${line.status}`,
                line.number === 1 && index > 0 && 'starts-file',
              )}
              style={{ top: y }}
              onClick={() => getSelection()?.isCollapsed !== false && choose(index)}
            >
              <span className="log-number" style={{ width: gutter }}>
                {line.number ?? '␍'}
              </span>
              <StyledText parts={line.parts} />
            </div>
          ))}
        </div>
      </div>
    </div>
  )
}
