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
  const { urls, baselineUrls, encoding, snapshot } = getState()
  if (!urls || (snapshot?.summary.comparison && !baselineUrls?.length)) return undefined
  return { ...NO_ADDRESS, urls, baselineUrls: baselineUrls ?? [], encoding, sourceLinks: snapshot?.summary.sourceLinks }
}

/**
 * Gives the open report an address that survives a reload, and keeps it among the recent ones.
 * `known` is its address if the history has an entry for it already.
 */
export async function remember(known: Address | undefined, how: 'push' | 'replace', isDraft = false): Promise<void> {
  const { snapshot } = getState()
  if (!snapshot) return
  let address = known ?? urlAddress()
  const log = address
    ? undefined
    : await ask((viewer) => viewer.sharing.packForAddressBar(ADDRESS_BAR.characters, ADDRESS_BAR.unpackedBytes))
  if (getState().snapshot?.content !== snapshot.content) return
  const needsStore = !address && log === undefined
  address ??= needsStore ? { ...NO_ADDRESS, recent: `unsaved-${Date.now().toString(36)}` } : { ...NO_ADDRESS, log }
  setSource(address)
  writeAddress(known ? 'replace' : how)

  const id = await keepOpenReport(snapshot.summary)
  if (isDraft && draftRecent !== undefined && draftRecent !== id) await forgetRecent(draftRecent)
  draftRecent = isDraft ? id : undefined
  if (!needsStore || id === undefined || getSource() !== address) return
  setSource({ ...NO_ADDRESS, recent: id })
  writeAddress('replace')
}
