import { useEffect } from 'react'
import { clip, showControls } from '../../src/format'
import { VERDICT_WORDS } from '../../src/run/headline'
import { nameOfShown, useStore } from '../state/store'

const ICONS = {
  Tapscope: ['#3556c8', 'M8 10h16M13 16h11M13 22h6'],
  Passed: ['#1a7f37', 'M8 17l6 6L24 10'],
  Failed: ['#cf222e', 'M10 10l12 12M22 10L10 22'],
  Incomplete: ['#b26a00', 'M16 8v10M16 24v.1'],
  Running: ['#59636e', 'M9 16h.1M16 16h.1M23 16h.1'],
}

function iconFor(state: keyof typeof ICONS): string {
  const [colour, path] = ICONS[state]
  const mark = `<path d="${path}" fill="none" stroke="#fff" stroke-width="3.5" stroke-linecap="round" stroke-linejoin="round"/>`
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="${colour}"/>${mark}</svg>`
  return `data:image/svg+xml,${encodeURIComponent(svg)}`
}

/** Shows the verdict in the tab's title and icon. */
export function useTabIdentity(): void {
  const state = useStore(({ snapshot, grid, isInGrid }) => {
    if (isInGrid && grid) return grid.reading === undefined ? VERDICT_WORDS[grid.verdict] : 'Running'
    return !snapshot ? 'Tapscope' : snapshot.isReading ? 'Running' : VERDICT_WORDS[snapshot.summary.verdict]
  })
  const name = useStore(nameOfShown)
  useEffect(() => {
    document.title = name === undefined ? 'Tapscope' : `${state} · ${showControls(clip(name, 100))} · Tapscope`
    document.querySelector('link[rel="icon"]')?.setAttribute('href', iconFor(state))
  }, [state, name])
}
