// The files of the site that the page needs only later. They are fetched at once and held, so that it works on when
// the network is gone, or when the host has replaced them with a newer release's.

const held = new Map<string, Blob>()

/** The single-file viewer carries every file of the site in itself. */
export const isSingleFile: boolean = document.querySelector('script[data-file]') !== null

function embeddedFile(address: string): Blob | undefined {
  const text = document.querySelector(`script[data-file="${address.split('/').at(-1)}"]`)?.textContent
  return text ? new Blob([Uint8Array.from(atob(text), (character) => character.charCodeAt(0))]) : undefined
}

/** The file, if it needs no network. */
export function fileAtHand(address: string): Blob | undefined {
  return held.get(address) ?? embeddedFile(address)
}

export async function siteFile(address: string): Promise<Blob> {
  const atHand = fileAtHand(address)
  if (atHand) return atHand
  // A name without a hash may stand for an earlier release's file in the browser's cache.
  const blob = await fetch(address, { cache: address.includes('assets/') ? 'default' : 'no-cache' })
    .then((response) => (response.ok ? response.blob() : undefined))
    .catch(() => undefined)
  if (!blob) throw new Error(`${address} could not be loaded from this site. Reload the page and try again.`)
  held.set(address, blob)
  return blob
}

/** A file that fails to come is asked for again when the network returns, and when it is needed. */
export function holdFiles(addresses: string[]): void {
  const fetchAll = (): unknown => Promise.allSettled(addresses.map(siteFile))
  fetchAll()
  addEventListener('online', fetchAll)
}
