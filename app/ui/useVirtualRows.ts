import { useVirtualizer } from '@tanstack/react-virtual'
import { type RefObject, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react'

/** Browsers cap an element's height, Firefox at about 17 million pixels, and lose precision before that. */
const TALLEST = 8_000_000
/** The virtualizer is given this many rows around the position, since its cost grows with its count. */
const WINDOW = 2000

export interface VirtualRows {
  scroller: RefObject<HTMLDivElement | null>
  /** Of the element inside the scroller. */
  height: number
  items: { index: number; y: number }[]
  topIndex: number
  isScrolled: boolean
  pageSize(): number
  scrollToRow(index: number, align: 'nearest' | 'center'): void
  scrollByRows(rows: number): void
}

/**
 * A list of any length. `top` is the position in a list of true height. Past `TALLEST` the scrollbar is
 * only a scaled picture of it: dragging it jumps in proportion, while the wheel moves `top` by its own pixels.
 */
export function useVirtualRows(count: number, rowHeight: number, coveredTop = 0): VirtualRows {
  const scroller = useRef<HTMLDivElement>(null)
  const [position, setPosition] = useState({ top: 0, scrollTop: 0 })
  const current = useRef(position)
  const tellVirtualizer = useRef<(offset: number, isScrolling: boolean) => void>(undefined)
  const fullHeight = count * rowHeight
  const height = Math.min(fullHeight, TALLEST)
  const isScaled = fullHeight > TALLEST
  const baseAt = (top: number): number => Math.max(0, Math.floor(top / rowHeight / (WINDOW / 4)) - 1) * (WINDOW / 4)
  const base = baseAt(position.top)
  const virtualizer = useVirtualizer({
    count: Math.max(0, Math.min(WINDOW, count - base)),
    estimateSize: () => rowHeight,
    getScrollElement: () => scroller.current,
    observeElementOffset: (_, tell) => {
      tellVirtualizer.current = tell
      tell(current.current.top - baseAt(current.current.top) * rowHeight, false)
    },
    scrollToFn: () => {},
    overscan: 16,
    useFlushSync: false,
  })

  const viewport = (): number => scroller.current?.clientHeight ?? 0
  const settle = (top: number, scrollTop: number): void => {
    current.current = { top, scrollTop }
    setPosition(current.current)
    tellVirtualizer.current?.(top - baseAt(top) * rowHeight, false)
  }
  const scale = (): number => (isScaled ? (fullHeight - viewport()) / (height - viewport()) : 1)
  const moveTo = (wanted: number): void => {
    if (!scroller.current) return
    const top = Math.max(0, Math.min(wanted, fullHeight - viewport()))
    scroller.current.scrollTop = top / scale()
    settle(isScaled ? top : scroller.current.scrollTop, scroller.current.scrollTop)
  }
  const onScroll = useEffectEvent(({ scrollTop }: HTMLElement) => {
    if (scrollTop === current.current.scrollTop) return
    const isAtEnd = isScaled && scrollTop >= height - viewport() - 1
    settle(isAtEnd ? fullHeight - viewport() : scrollTop * scale(), scrollTop)
  })
  const onWheel = useEffectEvent((event: WheelEvent) => {
    if (event.ctrlKey || event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return
    event.preventDefault()
    moveTo(current.current.top + event.deltaY * [1, rowHeight, viewport()][event.deltaMode])
  })
  const holdPosition = useEffectEvent((_count: number) => {
    if (isScaled || current.current.top !== scroller.current?.scrollTop) moveTo(current.current.top)
  })

  useEffect(() => {
    const element = scroller.current
    const stop = new AbortController()
    element?.addEventListener('scroll', () => onScroll(element), { passive: true, signal: stop.signal })
    if (isScaled) element?.addEventListener('wheel', (event) => onWheel(event), { passive: false, signal: stop.signal })
    return () => stop.abort()
  }, [isScaled])
  useLayoutEffect(() => holdPosition(count), [count])

  return {
    scroller,
    height,
    items: virtualizer.getVirtualItems().map(({ index, start }) => ({
      index: base + index,
      y: base * rowHeight + start - position.top + position.scrollTop,
    })),
    topIndex: Math.floor((position.top + coveredTop) / rowHeight),
    isScrolled: position.top > 0,
    pageSize: () => Math.max(2, Math.floor(viewport() / rowHeight) - 2),
    scrollByRows: (rows) => moveTo(current.current.top + rows * rowHeight),
    scrollToRow(index, align) {
      const { top } = current.current
      const [atTop, atBottom] = [index * rowHeight - coveredTop, (index + 1) * rowHeight - viewport()]
      if (top <= Math.max(0, atTop) && top >= atBottom) return
      moveTo(
        align === 'center'
          ? index * rowHeight - Math.floor(viewport() / rowHeight / 3) * rowHeight
          : top > atTop
            ? atTop
            : atBottom,
      )
    },
  }
}
