import { useVirtualizer } from '@tanstack/react-virtual'
import { type RefObject, useCallback, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react'

/** Browsers cap an element's height, Firefox at about 17 million pixels, and lose precision before that. */
const TALLEST = 8_000_000
/** The virtualizer is given this many rows around the position, since its cost grows with its count. */
const WINDOW = 2000
const OVERSCAN = 16

/** A row, and how far its top is above the list's. It stays put when the rows around it are measured. */
interface Place {
  row: number
  within: number
}

interface Options {
  /** How much of the list's top something else covers. */
  coveredTop?: number
  /** It stands in the scroller before the rows, and sticks to its top. */
  head?: RefObject<HTMLElement | null>
  /** The rows are measured, and `rowHeight` is their least height. A new key forgets the measurements. */
  measureKey?: string
  /** The list stays at its end as rows are added, until it is sent elsewhere. Scrolling back to the end resumes that. */
  followsEnd?: boolean
}

export interface VirtualRows {
  scroller: RefObject<HTMLDivElement | null>
  /** Of the element inside the scroller. */
  height: number
  items: { index: number; y: number }[]
  /** Where rows are measured, each takes this as its ref and has its index in `data-index`. */
  measure?: (element: HTMLElement | null) => void
  topIndex: number
  isScrolled: boolean
  isAtEnd: boolean
  isFollowing(): boolean
  stopFollowing(): void
  pageSize(): number
  scrollToRow(index: number, align: 'nearest' | 'center' | 'start'): void
  scrollByRows(rows: number): void
}

/**
 * A list of any length. Its position is a `Place`, and the scrollbar is a picture of that. Past `TALLEST` the picture
 * is scaled: dragging it jumps in proportion, while the wheel moves the rows by its own pixels.
 */
export function useVirtualRows(
  count: number,
  rowHeight: number,
  { coveredTop = 0, head, measureKey, followsEnd = false }: Options = {},
): VirtualRows {
  const scroller = useRef<HTMLDivElement>(null)
  const [position, setPosition] = useState({ row: 0, within: 0, scrollTop: 0 })
  const current = useRef(position)
  /** Where the list was last sent: to a place, or to have a row at its bottom. It goes there again as rows are measured. */
  const goal = useRef<Place | number>(undefined)
  const isLeftAtEnd = useRef(true)
  const isFollowing = (): boolean => followsEnd && isLeftAtEnd.current
  const isMeasured = measureKey !== undefined
  const base = Math.max(0, Math.floor(position.row / (WINDOW / 4)) - 1) * (WINDOW / 4)
  const windowSize = Math.max(0, Math.min(WINDOW, count - base))
  const virtualizer = useVirtualizer({
    count: windowSize,
    estimateSize: () => rowHeight,
    getItemKey: useCallback((index: number) => `${measureKey} ${base + index}`, [measureKey, base]),
    getScrollElement: () => scroller.current,
    observeElementOffset: (_, tell) => tell(0, false),
    scrollToFn: () => {},
    useFlushSync: false,
  })
  virtualizer.shouldAdjustScrollPositionOnItemSizeChange = () => false
  virtualizer.indexFromElement = (element) => Number(element.getAttribute('data-index')) - base
  const fullHeight = (count - windowSize) * rowHeight + virtualizer.getTotalSize()
  const height = Math.min(fullHeight, TALLEST)
  const isScaled = fullHeight > TALLEST

  const viewport = (): number => (scroller.current?.clientHeight ?? 0) - (head?.current?.offsetHeight ?? 0)
  const sizeOf = (row: number): number =>
    (isMeasured && virtualizer.itemSizeCache.get(`${measureKey} ${row}`)) || rowHeight
  const moved = ({ row, within }: Place, pixels: number): Place => {
    const place = { row, within: within + pixels }
    while (place.within < 0 && place.row > 0) place.within += sizeOf(--place.row)
    while (place.within >= sizeOf(place.row) && place.row < count) place.within -= sizeOf(place.row++)
    return { row: place.row, within: Math.max(0, place.within) }
  }
  const isBefore = (a: Place, b: Place): boolean => a.row < b.row || (a.row === b.row && a.within < b.within - 1)
  const withBottomAt = (row: number): Place => moved({ row, within: 0 }, -viewport())
  const placeOf = (target: Place | number): Place => (typeof target === 'number' ? withBottomAt(target) : target)
  const scale = (): number => (isScaled ? (fullHeight - viewport()) / (height - viewport()) : 1)
  const topOf = ({ row, within }: Place): number => {
    let top = row * rowHeight + within
    if (isMeasured)
      for (let above = base; above < Math.min(row, base + windowSize); above++) top += sizeOf(above) - rowHeight
    return top
  }

  const moveTo = (wanted: Place, isDragged = false): void => {
    const element = scroller.current
    if (!element || viewport() <= 0) return
    const last = withBottomAt(count)
    const place = isBefore(last, wanted) ? last : wanted
    const scrollTop = topOf(place) / scale()
    if (!isDragged && Math.abs(element.scrollTop - scrollTop) >= 1) element.scrollTop = scrollTop
    const { row, within, scrollTop: before } = current.current
    if (place.row === row && place.within === within && element.scrollTop === before) return
    current.current = { ...place, scrollTop: element.scrollTop }
    setPosition(current.current)
  }
  const onScroll = useEffectEvent(({ scrollTop }: HTMLElement) => {
    const pixels = scrollTop - current.current.scrollTop
    if (pixels === 0) return
    isLeftAtEnd.current = scrollTop >= height - viewport() - 1
    goal.current = pixels > 0 && isLeftAtEnd.current ? count : undefined
    const top = scrollTop * scale()
    if (goal.current) moveTo(withBottomAt(count), true)
    else if (isMeasured && !isScaled && scrollTop > 0 && Math.abs(pixels) < 4 * viewport())
      moveTo(moved(current.current, pixels), true)
    else moveTo({ row: Math.floor((top / fullHeight) * count + 1e-6), within: isMeasured ? 0 : top % rowHeight }, true)
  })
  const onWheel = useEffectEvent((event: WheelEvent) => {
    if (event.ctrlKey || event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return
    event.preventDefault()
    goal.current = undefined
    moveTo(moved(current.current, event.deltaY * [1, rowHeight, viewport()][event.deltaMode]))
    isLeftAtEnd.current = !isBefore(current.current, withBottomAt(count))
  })
  const holdPlace = useEffectEvent((_layout: string) => {
    const scrollTop = scroller.current?.scrollTop ?? 0
    // A scroll whose event is still to come must not be undone. At either end, the browser itself may have moved it.
    if (scroller.current && scrollTop > 0 && scrollTop < height - viewport() - 1) onScroll(scroller.current)
    if (isFollowing()) moveTo(withBottomAt(count))
    else moveTo(isMeasured && goal.current ? placeOf(goal.current) : current.current)
  })

  useEffect(() => {
    const element = scroller.current
    const stop = new AbortController()
    element?.addEventListener('scroll', () => onScroll(element), { passive: true, signal: stop.signal })
    if (isScaled) element?.addEventListener('wheel', (event) => onWheel(event), { passive: false, signal: stop.signal })
    return () => stop.abort()
  }, [isScaled])
  const shownHeight = virtualizer.scrollRect?.height ?? 0
  useLayoutEffect(
    () => holdPlace(`${fullHeight} ${shownHeight} ${isMeasured && base}`),
    [fullHeight, shownHeight, isMeasured, base],
  )

  const items: VirtualRows['items'] = []
  const first = Math.max(0, Math.min(position.row, count) - OVERSCAN)
  let y = position.scrollTop - position.within
  for (let row = first; row < Math.min(position.row, count); row++) y -= sizeOf(row)
  for (let [index, below] = [first, 0]; index < count && below < OVERSCAN; y += sizeOf(index++)) {
    items.push({ index, y })
    if (y > position.scrollTop + shownHeight) below++
  }

  return {
    scroller,
    height,
    items,
    measure: isMeasured ? virtualizer.measureElement : undefined,
    topIndex: moved(position, coveredTop).row,
    isScrolled: position.row > 0 || position.within > 0,
    isAtEnd: !isBefore(position, moved({ row: count, within: 0 }, -shownHeight - 2)),
    isFollowing,
    stopFollowing() {
      isLeftAtEnd.current = false
    },
    pageSize: () => Math.max(2, moved(current.current, viewport()).row - current.current.row - 2),
    scrollByRows: (rows) => moveTo({ row: Math.max(0, current.current.row + rows), within: current.current.within }),
    scrollToRow(index, align) {
      isLeftAtEnd.current = false
      const top = { row: index, within: 0 }
      const [atTop, atEnd] = [moved(top, -coveredTop), withBottomAt(index + 1)]
      const isAbove = isBefore(atTop, current.current)
      if (align !== 'start' && !isAbove && !isBefore(current.current, atEnd)) return
      const showsBottom = align === 'nearest' && !isAbove && !isBefore(atTop, atEnd)
      // Rows that are not measured yet may turn out tall, so few of them go above.
      const above = isMeasured ? 2 : Math.floor(viewport() / rowHeight / 3)
      goal.current = showsBottom ? index + 1 : align === 'center' ? moved(top, -above * rowHeight) : atTop
      moveTo(placeOf(goal.current))
    },
  }
}
