import { type Address, NO_ADDRESS } from '../../src/share/address'
import { ask } from '../worker/client'
import { getSource, setSource, writeAddress } from './address-bar'
import { forgetRecent, keepOpenReport } from './recents'
import { getState } from './store'

/** A report this small goes into the address bar whole, so that the page's own URL can be sent on. */
const ADDRESS_BAR = { characters: 200_000, unpackedBytes: 2_000_000 }

/** The stored copy of the text being typed, or of a log whose encodings are being tried. Each new version replaces it. */
let draftRecent: string | undefined

/** The address of a report that came from URLs alone, its baseline included. */
export function urlAddress(): Address | undefined {
  const { urls, baselineUrls, encoding, snapshot, isInGrid } = getState()
  if (isInGrid || !urls || (snapshot?.summary.comparison && !baselineUrls?.length)) return undefined
  return { ...NO_ADDRESS, urls, baselineUrls: baselineUrls ?? [], encoding, sourceLinks: snapshot?.summary.sourceLinks }
}

export function unsavedAddress(): Address {
  return { ...NO_ADDRESS, recent: `unsaved-${Date.now().toString(36)}` }
}

/** An address that holds the open report or grid, if that is small enough. */
export async function packedAddress(isGrid: boolean): Promise<Address | undefined> {
  const { characters, unpackedBytes } = ADDRESS_BAR
  const log = await ask((viewer) => viewer.sharing.packForAddressBar(characters, unpackedBytes, isGrid))
  return log === undefined ? undefined : { ...NO_ADDRESS, log, isGrid }
}

/**
 * Gives the open report an address that survives a reload, and keeps it among the recent ones.
 * `known` is its address if the history has an entry for it already.
 */
export async function remember(known: Address | undefined, how: 'push' | 'replace', isDraft = false): Promise<void> {
  const { snapshot } = getState()
  if (!snapshot) return
  const lasting = known ?? urlAddress() ?? (await packedAddress(false))
  if (getState().snapshot?.content !== snapshot.content || getState().isInGrid) return
  const address = lasting ?? unsavedAddress()
  setSource(address)
  writeAddress(known ? 'replace' : how)

  const { excerpt, comparison } = snapshot.summary
  const remark = excerpt ? 'excerpt' : comparison && `since ${comparison.baselineName}`
  const id = await keepOpenReport({ ...snapshot.summary, remark }, false)
  if (isDraft && draftRecent !== undefined && draftRecent !== id) await forgetRecent(draftRecent)
  draftRecent = isDraft ? id : undefined
  if (lasting || id === undefined || getSource() !== address) return
  setSource({ ...NO_ADDRESS, recent: id })
  writeAddress('replace')
}
