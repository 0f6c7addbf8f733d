import { LIMITS } from '../../src/limits'
import { type Address, EXCERPT_CHARACTERS, formatLink, roomForLog } from '../../src/share/address'
import { withoutFilters } from '../../src/view/query'
import { viewAddress } from '../state/address-bar'
import { urlAddress } from '../state/remembering'
import { tellOfMasking, whatIsShared } from '../state/secrets'
import { getState } from '../state/store'
import { storedCopy } from '../state/uploads'
import { ask } from '../worker/client'
import { publicBase } from '../worker/host'

export interface Link {
  href: string
  /** The payload, if it holds one. */
  log?: string
  failuresLeftOut?: number
}

/** An HTML file's own address opens that file's report only on this machine, but its fragment opens anywhere. */
const base = publicBase ?? location.href

/** Such an address opens on this machine alone. */
export function isLocal(address: string): boolean {
  const { protocol, hostname } = new URL(address)
  return protocol === 'file:' || /^(?:127\.|\[::1\]$)|(?:^|\.)localhost$/.test(hostname)
}

export const isBaseLocal = isLocal(base)

/** Gives a lookup that answers at once, so that an upload or a deletion shows with no wrong state in between. */
export async function shortLinkLookup(): Promise<() => Link | undefined> {
  const hasSecrets = (await ask((viewer) => viewer.sharing.secrets(whatIsShared()))).count > 0
  const view = await viewAddress()
  return () => {
    const stored = storedCopy(hasSecrets)
    return stored && { href: formatLink(stored.server, { ...view, stored }) }
  }
}

export async function urlLink(): Promise<Link | undefined> {
  const address = urlAddress()
  const { query, test } = await viewAddress()
  return address && { href: formatLink(base, { ...address, query, test }) }
}

async function packedLink(
  view: Address,
  characters: number,
  pack: (room: number) => Promise<{ log?: string; failuresLeftOut?: number } | undefined>,
): Promise<Link | undefined> {
  const { log, failuresLeftOut } = (await pack(roomForLog(base, view, characters))) ?? {}
  return log === undefined ? undefined : { href: formatLink(base, { ...view, log }), log, failuresLeftOut }
}

export async function wholeLink(characters: number = LIMITS.portableLinkCharacters): Promise<Link | undefined> {
  return packedLink(await viewAddress(), characters, async (room) => ({
    log: await ask((viewer) => viewer.sharing.packWhole(room, whatIsShared())),
  }))
}

export async function excerptLink(characters: number): Promise<Link | undefined> {
  const view = await viewAddress()
  // These would match nothing in an excerpt.
  const query = withoutFilters(view.query, ['passed', 'skipped', 'todo', 'fixed', 'removed', 'unchanged'])
  return packedLink({ ...view, query }, characters, (room) =>
    ask((viewer) => viewer.sharing.packExcerpt(room, whatIsShared())),
  )
}

/** The shortest kind of link that is sure to hold the selected test. */
export async function linkToSelection(): Promise<string> {
  const pointer = (await shortLinkLookup())() ?? (await urlLink())
  if (pointer) return pointer.href
  await tellOfMasking()
  const whole = await wholeLink()
  if (whole) return whole.href
  const excerpt = await excerptLink(EXCERPT_CHARACTERS)
  if (excerpt?.failuresLeftOut === 0 && (await isSelectionFailed())) return excerpt.href
  throw new Error('This report is too large for a link to one test. Share offers other ways, which keep the selection.')
}

async function isSelectionFailed(): Promise<boolean> {
  const node = getState().cursor?.node
  return node !== undefined && (await ask((viewer) => viewer.details(node)))?.facts.status === 'fail'
}
