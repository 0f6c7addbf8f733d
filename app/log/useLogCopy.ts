import { type RefObject, useEffect, useEffectEvent, useState } from 'react'
import { formatCount } from '../../src/format'
import { SHOWN } from '../../src/limits'
import type { LogLine, LogPoint } from '../../src/worker/protocol'
import { useSettings } from '../state/settings'
import { attempt, getState } from '../state/store'
import { copy } from '../ui/clipboard'
import { ask } from '../worker/client'
import { rowAround, selectedPoints } from './selection'

export interface HeldRow {
  index: number
  line: LogLine
}

function markedPoints(list: HTMLElement): [LogPoint, LogPoint] | undefined {
  const { lines } = getState()
  if (!lines || document.activeElement !== list) return undefined
  return [
    { line: lines.from, offset: 0 },
    { line: lines.to, offset: Number.POSITIVE_INFINITY },
  ]
}

/**
 * The page holds only the rows on screen, so a copy takes its text from the worker. Returns the rows at the ends of
 * the selection: the browser loses those ends unless the rows stay in the page when they scroll away.
 */
export function useLogCopy(
  scroller: RefObject<HTMLElement | null>,
  lineAt: (index: number) => LogLine | undefined,
  onNote: (note: string) => void,
): HeldRow[] {
  const [held, setHeld] = useState<HeldRow[]>([])
  const onSelect = useEffectEvent(() => {
    const { anchorNode, focusNode } = getSelection() ?? {}
    const indexes = [...new Set([anchorNode, focusNode].flatMap((node) => rowAround(node)?.dataset.index ?? []))].map(
      Number,
    )
    if (String(indexes) === String(held.map(({ index }) => index))) return
    setHeld(
      indexes.flatMap((index) => {
        const line = lineAt(index) ?? held.find((row) => row.index === index)?.line
        return line ? [{ index, line }] : []
      }),
    )
  })
  const onCopy = useEffectEvent((event: ClipboardEvent) => {
    const list = scroller.current
    const points = list && !event.defaultPrevented && (selectedPoints(list) ?? markedPoints(list))
    if (!points) return
    event.preventDefault()
    const copied = ask((viewer) => viewer.logPane.text(...points, useSettings.getState().hidesPrefixes))
    const tell = async (): Promise<void> => {
      if ((await copied).isCut)
        onNote(
          `Only the lines that fit in ${formatCount(SHOWN.copiedCharacters)} characters were copied. Export saves the whole log.`,
        )
    }
    attempt(copy(copied.then(({ text }) => text)).then(tell))
  })
  useEffect(() => {
    const stop = new AbortController()
    document.addEventListener('selectionchange', () => onSelect(), { signal: stop.signal })
    document.addEventListener('copy', (event) => onCopy(event), { signal: stop.signal })
    return () => stop.abort()
  }, [])
  return held
}
