import { useEffect, useState } from 'react'
import { showError } from '../state/store'
import { excerptLink, type Link, urlLink, wholeLink } from './links'

export type LinkKind = 'url' | 'whole' | 'excerpt'

/** A kind is absent if there can be no such link. The result is undefined until they are made. */
export function useLinks(excerptCharacters: number, isExcerpt: boolean): Partial<Record<LinkKind, Link>> | undefined {
  const [others, setOthers] = useState<Partial<Record<LinkKind, Link>>>()
  const [excerpt, setExcerpt] = useState<{ excerpt?: Link }>()
  useEffect(() => {
    Promise.all([urlLink(), isExcerpt ? undefined : wholeLink()]).then(
      ([url, whole]) => setOthers({ url, whole }),
      showError,
    )
  }, [isExcerpt])
  useEffect(() => {
    let isCurrent = true
    excerptLink(excerptCharacters).then((link) => isCurrent && setExcerpt({ excerpt: link }), showError)
    return () => {
      isCurrent = false
    }
  }, [excerptCharacters])
  return others && excerpt && { ...others, ...excerpt }
}
