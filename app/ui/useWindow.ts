import type { Remote } from 'comlink'
import { useEffect, useEffectEvent, useRef, useState } from 'react'
import type { Viewer } from '../../src/worker/viewer'
import { showError } from '../state/store'
import { ask } from '../worker/client'

/** Rows fetched beyond those on screen, so that the wheel never outruns them. */
const MARGIN = 80

interface Loaded<T> {
  revision: number | string
  from: number
  to: number
  items: T[]
}

/** Keeps the rows around a range loaded, with one question in flight at a time. Returns a row by its index. */
export function useWindow<T>(
  revision: number | string,
  first: number,
  last: number,
  fetchRows: (viewer: Remote<Viewer>, from: number, to: number) => Promise<T[]>,
): (index: number) => T | undefined {
  const [loaded, setLoaded] = useState<Loaded<T>>({ revision: -1, from: 0, to: 0, items: [] })
  const isAsking = useRef(false)
  const load = useEffectEvent((from: number, to: number) => ask((viewer) => fetchRows(viewer, from, to)))
  useEffect(() => {
    const isCovered = loaded.from <= Math.max(0, first - MARGIN / 2) && last + MARGIN / 2 <= loaded.to
    if (isAsking.current || (isCovered && loaded.revision === revision)) return
    const [from, to] = [Math.max(0, first - MARGIN), last + MARGIN]
    isAsking.current = true
    load(from, to)
      .finally(() => {
        isAsking.current = false
      })
      .then((items) => setLoaded({ revision, from, to, items }), showError)
  }, [revision, first, last, loaded])
  return (index) => loaded.items[index - loaded.from]
}
