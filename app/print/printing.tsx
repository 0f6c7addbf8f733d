// The page holds only the rows on screen, so it prints another document. A browser prints as soon as `beforeprint`
// returns and cannot wait for the worker, so that document's content is fetched ahead, once a report has settled.
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import type { Printout, Snapshot } from '../../src/worker/protocol'
import { attempt, getState, useStore } from '../state/store'
import { ask } from '../worker/client'
import { PrintedReport } from './PrintedReport'

/** The first screen is drawn before the worker gets this job, and a run in progress is not asked at every test. */
const WAIT_MS = { settled: 500, reading: 3000 }

let held: { of: Snapshot; printout: Printout } | undefined

function isCurrent(): boolean {
  return held?.of.content === getState().snapshot?.content
}

async function fetchPrintout(): Promise<void> {
  const of = getState().snapshot
  if (!of || isCurrent()) return
  const printout = await ask((viewer) => viewer.printout())
  if (printout) held = { of, printout }
}

export async function printReport(): Promise<void> {
  await fetchPrintout()
  print()
}

function fetchAhead(): void {
  let timer: ReturnType<typeof setTimeout> | undefined
  let fetching = Promise.resolve()
  useStore.subscribe(({ snapshot }, before) => {
    if (snapshot?.content === before.snapshot?.content) return
    if (snapshot?.report !== held?.of.report) held = undefined
    if (snapshot?.isReading && timer !== undefined) return
    clearTimeout(timer)
    const start = (): void => {
      timer = undefined
      // Nobody has asked for it yet. If it fails, the paper says what it lacks.
      fetching = fetching.then(fetchPrintout).catch(() => {})
    }
    timer = setTimeout(start, snapshot?.isReading ? WAIT_MS.reading : WAIT_MS.settled)
  })
}

export function prepareForPrinting(): void {
  const paper = createRoot(document.body.appendChild(Object.assign(document.createElement('div'), { id: 'paper' })))
  addEventListener('beforeprint', () => {
    // A grid prints as it stands on screen.
    const snapshot = getState().isInGrid ? undefined : getState().snapshot
    const printout = held?.of.report === snapshot?.report ? held?.printout : undefined
    flushSync(() =>
      paper.render(snapshot && <PrintedReport snapshot={snapshot} printout={printout} isCurrent={isCurrent()} />),
    )
  })
  addEventListener('afterprint', () => paper.render(null))
  addEventListener('keydown', (event) => {
    const isPrintKey =
      event.key.toLowerCase() === 'p' && (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey
    if (!isPrintKey || event.defaultPrevented || isCurrent()) return
    event.preventDefault()
    attempt(printReport())
  })
  fetchAhead()
}
