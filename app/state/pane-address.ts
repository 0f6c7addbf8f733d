import type { Address } from '../../src/share/address'
import { ask } from '../worker/client'
import { writeAddressSoon } from './address-bar'
import { attempt, getState, setState, useStore } from './store'

/** Shows the pane and the lines that an address names. Selecting a test changes both, so this comes after. */
export async function restorePane({ pane, lines }: Address): Promise<void> {
  const range = lines === undefined ? undefined : await ask((viewer) => viewer.logPane.linesAt(lines))
  setState({ tab: range ? 'log' : (pane ?? 'details'), lines: range, ...(range && { isPaneOpen: true }) })
}

let awaited: { view: Address; report: number | undefined } | undefined

/** While `open` runs, the report that it brings gets the pane of `view`. */
export async function withPaneOf(view: Address, open: () => Promise<void>): Promise<void> {
  const own = { view, report: getState().snapshot?.report }
  awaited = view.pane || view.lines ? own : undefined
  try {
    await open()
    await restoreAwaitedPane()
  } finally {
    if (awaited === own) awaited = undefined
  }
}

/** Call once the report that is being opened has its selection. */
export async function restoreAwaitedPane(): Promise<void> {
  if (!awaited || getState().isInGrid || awaited.report === getState().snapshot?.report) return
  const { view } = awaited
  awaited = undefined
  await restorePane(view)
}

export function keepPaneInAddress(): void {
  useStore.subscribe(({ tab, lines, snapshot }, before) => {
    if (snapshot?.report === before.snapshot?.report && (tab !== before.tab || lines !== before.lines))
      writeAddressSoon()
    // A live run may not end for a long time.
    if (snapshot?.isReading && getState().progress?.isLive) attempt(restoreAwaitedPane())
  })
}
