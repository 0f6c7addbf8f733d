import {
  type KeyboardEvent,
  type MouseEvent,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
} from 'react'
import type { LineRange, LogLine, NodeKey } from '../../src/worker/protocol'
import { goTo } from '../state/browsing'
import { attempt, getState, setState, useStore } from '../state/store'
import type { VirtualRows } from '../ui/useVirtualRows'
import { ask } from '../worker/client'
import { rowOfEvent } from './LogRow'

interface LogCursor {
  active: number
  onClick(event: MouseEvent): void
  onKeyDown(event: KeyboardEvent): void
}

/** The active row of the log. It follows the selected node and the marked lines, and the mouse and keys change those. */
export function useLogCursor(
  list: VirtualRows,
  count: number,
  lineAt: (index: number) => LogLine | undefined,
  node: NodeKey | undefined,
): LogCursor {
  const marked = useStore((state) => state.lines)
  const [active, setActive] = useState(0)
  /** What was chosen here is in view already. `anchor` is the line that a range grows from. */
  const own = useRef<{ node?: NodeKey; range?: LineRange; anchor?: number }>({})
  const latest = useRef(list)
  useLayoutEffect(() => {
    latest.current = list
  })

  const follow = useEffectEvent(async (target: NodeKey | undefined, range: LineRange | undefined) => {
    if (range ? range === own.current.range : target === own.current.node) return
    own.current = {}
    const line = range?.from ?? (target === undefined ? undefined : await ask((viewer) => viewer.lineOf(target)))
    if (line === undefined) return
    const row = await ask((viewer) => viewer.logPane.reveal(line))
    if (getState().lines !== range || getState().cursor?.node !== target) return
    setActive(row)
    latest.current.scrollToRow(row, 'center')
  })
  useEffect(() => attempt(follow(node, marked)), [node, marked])

  const mark = (line: number, from: number | undefined): void => {
    const anchor = from ?? line
    const range = { from: Math.min(anchor, line), to: Math.max(anchor, line) }
    own.current = { node, range, anchor }
    setState({ lines: range })
  }
  const anchorOr = (line: number | undefined): number | undefined =>
    marked ? (own.current.anchor ?? marked.from) : line
  const choose = (line: LogLine | undefined): void => {
    if (!line) return
    const { id, step, owner } = line
    if (!step) own.current = { node: owner }
    attempt(step ? ask((viewer) => viewer.logPane.setFolded(!step.isFolded, id)) : goTo(owner))
  }
  return {
    active: Math.min(active, count - 1),
    onClick(event) {
      const { index, isOnNumber } = rowOfEvent(event)
      const line = lineAt(index)
      if (!line || (!isOnNumber && getSelection()?.isCollapsed === false)) return
      setActive(index)
      if (!isOnNumber) return choose(line)
      getSelection()?.removeAllRanges()
      mark(line.id, event.shiftKey ? anchorOr(undefined) : undefined)
    },
    onKeyDown(event) {
      const page = list.pageSize()
      const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -count, End: count }[event.key]
      if (!step && event.key !== 'Enter' && event.key !== ' ') return
      event.preventDefault()
      if (!step) return choose(lineAt(active))
      const row = Math.max(0, Math.min(count - 1, active + step))
      const anchor = anchorOr(lineAt(active)?.id)
      setActive(row)
      list.scrollToRow(row, 'nearest')
      if (event.shiftKey) attempt(ask((viewer) => viewer.logPane.lineAt(row)).then((line) => mark(line, anchor)))
    },
  }
}
