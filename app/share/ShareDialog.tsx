import { Download } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { formatCount, plural } from '../../src/format'
import { EXCERPT_CHARACTERS, PLACES } from '../../src/share/address'
import { saveExport } from '../state/saving'
import { useStore } from '../state/store'
import { Dialog } from '../ui/Dialog'
import { LinkBox } from './LinkBox'
import { isBaseLocal } from './links'
import { type LinkKind, useLinks } from './useLinks'
import { useSaving } from './useSaving'
import './share.css'

const KINDS: Record<LinkKind, [title: string, explanation: string]> = {
  url: ['The log’s address', 'A short link. The log is fetched again by whoever opens it.'],
  whole: ['The whole report', 'The link contains the log: anyone who has it can read all of it.'],
  excerpt: ['Failures only', 'The link contains the failures’ part of the log, with the true verdict and counts.'],
}

function recommend(links: NonNullable<ReturnType<typeof useLinks>>, hasFailures: boolean): LinkKind | 'html' {
  if (links.url) return 'url'
  if (links.whole && links.whole.href.length <= EXCERPT_CHARACTERS) return 'whole'
  return hasFailures && links.excerpt?.failuresLeftOut === 0 ? 'excerpt' : 'html'
}

export function ShareDialog(): ReactNode {
  const isExcerpt = useStore(({ snapshot }) => snapshot?.summary.excerpt !== undefined)
  const hasFailures = useStore(({ snapshot }) => snapshot?.summary.verdict !== 'passed')
  const [characters, setCharacters] = useState<number>(EXCERPT_CHARACTERS)
  const [chosen, setChosen] = useState<LinkKind>()
  const [isSaving, save] = useSaving()
  const links = useLinks(characters, isExcerpt)
  const recommended = links && recommend(links, hasFailures)
  const kind = chosen ?? (recommended === 'html' ? (links?.whole ? 'whole' : 'excerpt') : recommended)
  const link = kind && links?.[kind]
  const badge = (way: typeof recommended): ReactNode =>
    way === recommended && <span className="badge is-recommended">recommended</span>
  const offered = (Object.keys(KINDS) as LinkKind[]).filter((each) =>
    each === 'url' ? links?.url : each === 'excerpt' || !isExcerpt,
  )
  return (
    <Dialog title="Share this report">
      <fieldset className="ways" aria-label="What the link holds">
        {offered.map((each) => {
          const isTooLong = links !== undefined && !links[each] && each === 'whole'
          return (
            <label key={each} className="way">
              <input
                type="radio"
                name="way"
                checked={each === kind}
                disabled={!links || isTooLong}
                onChange={() => setChosen(each)}
              />
              <span>
                <b>{KINDS[each][0]}</b> {badge(each)}
                <span className="muted">
                  {isTooLong ? 'Too large: a browser could not open the link.' : KINDS[each][1]}
                </span>
              </span>
            </label>
          )
        })}
      </fieldset>
      {kind === 'excerpt' && (
        <p className="fit-choice">
          <label>
            Make it fit{' '}
            <select value={characters} onChange={(event) => setCharacters(Number(event.target.value))}>
              {PLACES.map((place) => (
                <option key={place.name} value={place.characters}>
                  {place.name} ({formatCount(place.characters)})
                </option>
              ))}
            </select>
          </label>
          {link?.failuresLeftOut ? (
            <span className="is-incomplete">{plural(link.failuresLeftOut, 'failure')} left out</span>
          ) : null}
        </p>
      )}
      {links ? (
        <LinkBox href={link?.href ?? ''} placeholder="No link of this length can hold the report" />
      ) : (
        <p className="making muted">Making the link…</p>
      )}
      {isBaseLocal && (
        <p className="caveat">
          This link points at your own machine. A colleague can paste it into any Tapscope; for one that opens by
          itself, give <code>--base</code> the address of a hosted copy.
        </p>
      )}
      <div className="way is-file">
        <span>
          <b>One HTML file</b> {badge('html')}
          <span className="muted">The whole viewer and the log, at any size. It opens offline.</span>
        </span>
        <button type="button" aria-disabled={isSaving} onClick={() => save(() => saveExport('html'))}>
          <Download /> {isSaving ? 'Saving…' : 'Save HTML file'}
        </button>
      </div>
    </Dialog>
  )
}
