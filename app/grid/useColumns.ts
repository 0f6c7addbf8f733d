import { useVirtualizer } from '@tanstack/react-virtual'
import { type RefObject, useEffect, useState } from 'react'
import type { RunFacts } from '../../src/grid/words'
import type { GridSnapshot } from '../../src/worker/protocol'

const WIDTH = { least: 30, most: 120 }
const NAMES = { usual: 320, most: 460, share: 0.5 }
/** The rows leave this much for a scrollbar. */
const GUTTER = 16

export interface Columns {
  /** Group by group. */
  runs: RunFacts[]
  /** Of one column, of the tests' names, and of all. */
  width: number
  namesWidth: number
  fullWidth: number
  shown: { index: number; left: number; run: RunFacts; startsGroup: boolean }[]
  scrollTo(index: number): void
}

function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(innerWidth)
  useEffect(() => {
    // On a narrow screen the pane hides the grid, which then has no width to go by.
    const observer = new ResizeObserver(() => setWidth((before) => element.current?.offsetWidth || before))
    if (element.current) observer.observe(element.current)
    return () => observer.disconnect()
  }, [element])
  return width
}

/** The columns share the room while they fit. Past that, only those in view are drawn. */
export function useColumns({ runs: given, order }: GridSnapshot, scroller: RefObject<HTMLDivElement | null>): Columns {
  const runs = order.map((index) => given[index])
  const room = useWidth(scroller)
  const spare = room - GUTTER - runs.length * WIDTH.least
  const namesWidth = Math.round(Math.min(NAMES.most, room * NAMES.share, Math.max(NAMES.usual, spare)))
  const width = Math.floor(Math.max(WIDTH.least, Math.min(WIDTH.most, (room - namesWidth - GUTTER) / runs.length)))
  const virtualizer = useVirtualizer({
    horizontal: true,
    count: runs.length,
    estimateSize: () => width,
    getScrollElement: () => scroller.current,
    paddingStart: namesWidth,
    overscan: 4,
    useFlushSync: false,
  })
  useEffect(() => {
    if (width > 0) virtualizer.measure()
  }, [virtualizer, width])
  return {
    runs,
    width,
    namesWidth,
    fullWidth: namesWidth + runs.length * width,
    shown: virtualizer.getVirtualIndexes().flatMap((index) =>
      index < runs.length
        ? {
            index,
            left: namesWidth + index * width,
            run: runs[index],
            startsGroup: index > 0 && runs[index - 1].group !== runs[index].group,
          }
        : [],
    ),
    scrollTo(index) {
      const element = scroller.current
      if (!element) return
      const [atLeft, atRight] = [index * width, namesWidth + (index + 1) * width - element.clientWidth]
      element.scrollLeft = Math.max(atRight, Math.min(atLeft, element.scrollLeft))
    },
  }
}
