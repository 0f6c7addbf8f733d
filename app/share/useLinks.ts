import { useEffect, useState } from 'react'
import { messageOf } from '../../src/errors'
import type { StoreFacts } from '../../src/share/store-protocol'
import { useStore } from '../state/store'
import { useUploaded } from '../state/uploads'
import { ask } from '../worker/client'
import { teamServer } from '../worker/host'
import { excerptLink, type Link, shortLinkLookup, urlLink, wholeLink } from './links'

export type LinkKind = 'short' | 'url' | 'whole' | 'excerpt'
/** A kind is absent if there can be no such link, or no short one yet. */
export type Links = Partial<Record<LinkKind, Link>>

/** The dialog waits this long for the team's server, so that its choice does not change under the user's hand. */
const PATIENCE_MS = 1000

interface Outcome<T> {
  value?: T
  fault?: string
}

/** Nothing until the work for this very key has ended, so that a link made with other choices is never shown. */
function useOutcome<T>(key: string, work: () => Promise<T>): Outcome<T> | undefined {
  const [held, setHeld] = useState<Outcome<T> & { key: string }>()
  useEffect(() => {
    let isCurrent = true
    work()
      .then(
        (value) => ({ value }),
        (error) => ({ fault: messageOf(error) }),
      )
      .then((outcome) => isCurrent && setHeld({ key, ...outcome }))
    return () => {
      isCurrent = false
    }
  }, [key])
  return held?.key === key ? held : undefined
}

export function useLinks(excerptCharacters: number, isExcerpt: boolean): { links?: Links; fault?: string } {
  const keepsSecrets = useStore((state) => state.keepsSecrets)
  useUploaded()
  const short = useOutcome(`${keepsSecrets}`, shortLinkLookup)
  const url = useOutcome('', urlLink)
  const whole = useOutcome(`${keepsSecrets}`, async () => (isExcerpt ? undefined : wholeLink()))
  const excerpt = useOutcome(`${keepsSecrets} ${excerptCharacters}`, () => excerptLink(excerptCharacters))
  return {
    links: short &&
      url &&
      whole &&
      excerpt && { short: short.value?.(), url: url.value, whole: whole.value, excerpt: excerpt.value },
    fault: url?.fault ?? whole?.fault ?? excerpt?.fault,
  }
}

/** What the team's server allows, or why it cannot be used. Nothing while it is worth waiting for. */
export function useStoreFacts(): Outcome<StoreFacts | undefined> | undefined {
  const api = teamServer?.api
  const answer = useOutcome('', async () => (api ? ask((viewer) => viewer.sharing.storeFacts(api)) : undefined))
  const waited = useOutcome('', () => new Promise((resolve) => setTimeout(resolve, PATIENCE_MS)))
  return answer ?? (waited && { fault: 'Asking the server…' })
}
