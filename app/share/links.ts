import { LIMITS } from '../../src/limits'
import { type Address, EXCERPT_CHARACTERS, formatLink, roomForLog } from '../../src/share/address'
import { withoutFilters } from '../../src/view/query'
import { viewAddress } from '../state/address-bar'
import { urlAddress } from '../state/remembering'
import { getState } from '../state/store'
import { ask } from '../worker/client'
import { publicBase } from '../worker/host'

export interface Link {
  href: string
  failuresLeftOut?: number
}

/** An HTML file's own address opens that file's report only on this machine, but its fragment opens anywhere. */
const base = publicBase ?? location.href

export const isBaseLocal =
  !publicBase && (location.protocol === 'file:' || /^(?:127\.|\[::1\]$)|(?:^|\.)localhost$/.test(location.hostname))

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
  return log === undefined ? undefined : { href: formatLink(base, { ...view, log }), failuresLeftOut }
}

export async function wholeLink(characters: number = LIMITS.portableLinkCharacters): Promise<Link | undefined> {
  return packedLink(await viewAddress(), characters, async (room) => ({
    log: await ask((viewer) => viewer.packWhole(room)),
  }))
}

export async function excerptLink(characters: number): Promise<Link | undefined> {
  const view = await viewAddress()
  // These would match nothing in an excerpt.
  const query = withoutFilters(view.query, ['passed', 'skipped', 'todo', 'fixed', 'removed', 'unchanged'])
  return packedLink({ ...view, query }, characters, (room) => ask((viewer) => viewer.packExcerpt(room)))
}

/** The shortest kind of link that is sure to hold the selected test. */
export async function linkToSelection(): Promise<string> {
  const link = (await urlLink()) ?? (await wholeLink())
  if (link) return link.href
  const excerpt = await excerptLink(EXCERPT_CHARACTERS)
  if (excerpt?.failuresLeftOut === 0 && (await isSelectionFailed())) return excerpt.href
  throw new Error(
    'This report is too large for a link to one test. Use Share to save it as an HTML file, which keeps the selection.',
  )
}

async function isSelectionFailed(): Promise<boolean> {
  const node = getState().cursor?.node
  return node !== undefined && (await ask((viewer) => viewer.details(node)))?.facts.status === 'fail'
}
