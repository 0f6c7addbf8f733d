import { Download } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { showControls } from '../../src/format'
import { EXCERPT_CHARACTERS } from '../../src/share/address'
import { describeKeeping } from '../../src/share/store-protocol'
import { saveExport } from '../state/saving'
import { useStore } from '../state/store'
import { Dialog } from '../ui/Dialog'
import { teamServer } from '../worker/host'
import { ExcerptChoices } from './ExcerptChoices'
import { LinkBox } from './LinkBox'
import { isBaseLocal, isLocal } from './links'
import { recommend } from './recommend'
import { SecretsNotice } from './SecretsNotice'
import { ShortLink, Uploads } from './ShortLink'
import { type LinkKind, useLinks, useStoreFacts } from './useLinks'
import { useSaving } from './useSaving'

interface Way {
  kind: LinkKind
  title: string
  explanation: string
  isOffered: boolean
  /** Why it cannot be chosen. */
  obstacle?: string | false
}

export function ShareDialog(): ReactNode {
  const isInGrid = useStore((state) => state.isInGrid)
  const isExcerpt = useStore(({ snapshot }) => !isInGrid && snapshot?.summary.excerpt !== undefined)
  const hasFailures = useStore(({ snapshot }) => snapshot?.summary.verdict !== 'passed')
  const [characters, setCharacters] = useState<number>(EXCERPT_CHARACTERS)
  const [chosen, setChosen] = useState<LinkKind>()
  const [isSaving, save] = useSaving()
  const store = useStoreFacts()
  const { links, fault } = useLinks(characters, isExcerpt)
  const server = links?.short?.href ?? (store?.value && teamServer?.address)
  const hasTeamServer = server !== undefined && !isLocal(server)
  const recommended = links && store && recommend({ links, hasTeamServer, isBaseLocal, hasFailures })
  const fallback = server ? 'short' : links?.url ? 'url' : links?.whole || isInGrid ? 'whole' : 'excerpt'
  const kind = chosen ?? (recommended === 'html' ? fallback : recommended)
  const link = kind && links?.[kind]
  const badge = (way: typeof recommended): ReactNode =>
    way === recommended && <span className="badge is-recommended">recommended</span>
  const keeping = store?.value ? ` ${describeKeeping(store.value.keepDays)}` : ''
  const ways: Way[] = [
    {
      kind: 'short',
      title: 'A short link',
      explanation: `The whole report is encrypted here, and kept on ${server ? new URL(server).host : 'the server'}${keeping}. Only the link has the key.`,
      isOffered: teamServer !== undefined || server !== undefined,
      obstacle: !server && store?.fault,
    },
    {
      kind: 'url',
      title: 'The log’s address',
      explanation: 'The log is fetched again, as it is, by whoever opens the link.',
      isOffered: links?.url !== undefined,
    },
    {
      kind: 'whole',
      title: 'The whole report',
      explanation: `The link contains ${isInGrid ? 'every run’s' : 'the'} log: anyone who has it can read all of it.`,
      isOffered: !isExcerpt,
      obstacle: links && !links.whole && !fault && 'Too large: not every browser could open the link.',
    },
    {
      kind: 'excerpt',
      title: 'Failures only',
      explanation: 'The link contains the failures’ part of the log, with the true verdict and counts.',
      isOffered: !isInGrid,
    },
  ]
  return (
    <Dialog title={isInGrid ? 'Share these runs' : 'Share this report'}>
      <SecretsNotice />
      <fieldset className="ways" aria-label="Kind of link">
        {ways
          .filter(({ isOffered }) => isOffered)
          .map((way) => (
            <label key={way.kind} className="way">
              <input
                type="radio"
                name="way"
                checked={way.kind === kind}
                disabled={!kind || Boolean(way.obstacle)}
                onChange={() => setChosen(way.kind)}
              />
              <span>
                <b>{way.title}</b> {badge(way.kind)}
                <span className="muted">{showControls(way.obstacle || way.explanation)}</span>
              </span>
            </label>
          ))}
      </fieldset>
      {kind === 'excerpt' && (
        <ExcerptChoices
          link={link}
          characters={characters}
          onCharacters={(length) => {
            setChosen(kind)
            setCharacters(length)
          }}
        />
      )}
      {!links || !kind ? (
        <p className="making muted">Making the link…</p>
      ) : kind === 'short' ? (
        <ShortLink href={link?.href} facts={store?.value} />
      ) : (
        <LinkBox href={link?.href ?? ''} placeholder="No link of this length can hold the report" />
      )}
      {fault && (
        <p role="alert" className="dialog-alert">
          {showControls(fault)}
        </p>
      )}
      {(kind === 'short' ? !hasTeamServer : isBaseLocal) && (
        <p className="caveat">
          This link points at your own machine.{' '}
          {kind === 'short' ? (
            <>
              For one that a colleague can open, start the server with <code>--host</code>, and open it by that name.
            </>
          ) : (
            <>
              A colleague can paste it into any Tapscope; for one that opens by itself, give <code>--base</code> the
              address of a hosted copy.
            </>
          )}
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
      <Uploads />
    </Dialog>
  )
}
