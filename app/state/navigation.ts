import { type Address, hasSource, NO_ADDRESS, parseAddress, parseLink } from '../../src/share/address'
import { ask, isWorkerStarted } from '../worker/client'
import { startupInputs } from '../worker/host'
import { isOpenSource, setSource, WRITTEN, writeAddress } from './address-bar'
import { applyQuery, restoreSelection, selectFirstFailure } from './browsing'
import { isGridAddress, openRuns, returnToGrid } from './grid-opening'
import { openInputs } from './opening'
import { keepPaneInAddress, restorePane, withPaneOf } from './pane-address'
import { keepPaneInHistory, leavePaneEntry } from './pane-history'
import { inputOfRecent } from './recents'
import { attempt, getState, setState, useStore } from './store'

async function closeReport(): Promise<void> {
  setSource(undefined)
  setState({ error: undefined, panel: undefined, dialog: undefined, draft: '', isInGrid: false })
  if (isWorkerStarted()) await ask((viewer) => Promise.all([viewer.close(), viewer.gridPane.close()]))
}

async function show(address: Address): Promise<void> {
  const { query, test, pane, recent } = address
  if (isGridAddress(address)) return returnToGrid(address)
  if (isOpenSource(address) && getState().snapshot) {
    setSource(address)
    setState({ dialog: undefined })
    await ask((viewer) => viewer.stay())
    await applyQuery(query)
    setState({ cursor: undefined })
    await restoreSelection(test)
    return restorePane(address)
  }
  const opening = { query, test, pane, source: address }
  if (recent !== undefined) return openInputs([await inputOfRecent(recent)], opening)
  if (hasSource(address)) return openInputs([{ kind: 'link', address }], opening)
  const startup = startupInputs()
  if (!startup) return closeReport()
  const { inputs = [], runs, passedOver = [], view: saved = '', ...rest } = startup
  const link = inputs.length === 1 && inputs[0].kind === 'link' ? inputs[0].address : undefined
  const view = location.hash.length > 1 || history.state === WRITTEN ? address : (link ?? parseAddress(saved))
  const started = { query: view.query, test: view.test, pane: view.pane, source: NO_ADDRESS }
  return runs ? openRuns({ runs, passedOver }, started) : openInputs(inputs, { ...rest, ...started })
}

/** Opens what the address says, now and whenever it changes. */
export function followAddress(): void {
  const follow = async (): Promise<void> => {
    try {
      const address = parseLink(location.href)
      await withPaneOf(address, () => show(address))
    } catch (error) {
      // The report that stays open gets its own address back.
      if (getState().snapshot) writeAddress('replace')
      throw error
    }
  }
  addEventListener('popstate', () => leavePaneEntry() || attempt(follow()))
  attempt(follow())
  keepPaneInAddress()
  keepPaneInHistory()
  // In a live run, the first failure is shown when it happens.
  useStore.subscribe(({ snapshot, progress, cursor }, before) => {
    const hasFailed =
      snapshot !== before.snapshot &&
      snapshot?.isReading &&
      snapshot.summary.counts.fail > (before.snapshot?.summary.counts.fail ?? 0)
    if (hasFailed && progress?.isLive && !cursor && !location.hash.includes('test=')) attempt(selectFirstFailure())
  })
}
