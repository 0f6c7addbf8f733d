import { Settings2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { editorUrl, sourceUrl } from '../../src/failure/source-links'
import type { FailureView } from '../../src/worker/protocol'
import { useSettings } from '../state/settings'
import { setState, useStore } from '../state/store'
import { Marked } from '../ui/Marked'
import { Tool } from '../ui/Tool'

/** Where a failure happened. A link to the web names its host, since the report's sender chose that. */
export function Place({ failure: { location, place } }: { failure: FailureView }): ReactNode {
  const links = useStore((state) => state.snapshot?.summary.sourceLinks)
  const { editorUrl: template, editorFolder } = useSettings()
  if (!location) return null
  const inEditor = place && template ? editorUrl(place, links?.root, template, editorFolder) : undefined
  const onWeb = inEditor ? undefined : sourceUrl(place, links)
  const text = <Marked text={location} />
  return (
    <p className="location">
      <span>
        at {inEditor && <a href={inEditor}>{text}</a>}
        {onWeb && (
          <>
            <a href={onWeb} target="_blank" rel="noreferrer">
              {text}
            </a>{' '}
            on {new URL(onWeb).host}
          </>
        )}
        {!inEditor && !onWeb && text}
      </span>
      {place && <Tool icon={Settings2} label="Editor links" onClick={() => setState({ dialog: 'editor' })} />}
    </p>
  )
}
