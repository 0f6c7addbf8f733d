import type { LinkKind, Links } from './useLinks'

/** Slack cuts a longer message. */
const CHAT_CHARACTERS = 4000

interface Situation {
  links: Links
  /** A short link can be had, on a server that is not this machine's alone. */
  hasTeamServer: boolean
  isBaseLocal: boolean
  hasFailures: boolean
}

/** What will open for a colleague, with the least trouble. */
export function recommend({ links, hasTeamServer, isBaseLocal, hasFailures }: Situation): LinkKind | 'html' {
  if (hasTeamServer) return 'short'
  const isComplete = (kind: LinkKind): boolean => kind !== 'excerpt' || (hasFailures && !links.excerpt?.failuresLeftOut)
  const fits = (kind: LinkKind): boolean =>
    (links[kind]?.href.length ?? Number.NaN) <= CHAT_CHARACTERS && isComplete(kind)
  return (!isBaseLocal && (['url', 'whole', 'excerpt'] as const).find(fits)) || 'html'
}
