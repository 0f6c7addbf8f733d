import { FilePlus, FileUp, Grid3x3 } from 'lucide-react'
import type { ReactNode } from 'react'
import { openRuns } from '../state/grid-opening'
import { openInput } from '../state/opening'
import { attempt, setState, useStore } from '../state/store'
import { siteFile } from '../worker/site-files'
import { chooseFiles } from './FileChooser'
import { Recents } from './Recents'
import { sampleRuns } from './sample-runs'
import { addressOfSample, SAMPLES } from './samples'
import { TextBox } from './TextBox'
import { UrlField } from './UrlField'
import './open.css'

async function openSample(name: string): Promise<void> {
  await openInput({ kind: 'blob', name, origin: 'sample', blob: await siteFile(addressOfSample(name)) })
}

function Waiting(): ReactNode {
  return (
    <div className="open-panel is-welcome">
      <div className="open-intro">
        <h2>Waiting for the first test</h2>
        <p className="muted">The tree grows here as the piped command prints TAP.</p>
      </div>
    </div>
  )
}

/** One component for all three layouts, so that the text box keeps its focus when a report appears under it. */
export function OpenPanel({ layout }: { layout: 'welcome' | 'open' | 'editor' }): ReactNode {
  const canAdd = useStore(
    ({ snapshot, isInGrid }) => !isInGrid && snapshot !== undefined && !snapshot.isReading && !snapshot.summary.excerpt,
  )
  const isWaiting = useStore(({ progress }) => progress?.isLive)
  if (isWaiting && layout === 'welcome') return <Waiting />
  return (
    <div className={`open-panel is-${layout}`}>
      <div className="open-target">
        {layout === 'welcome' && (
          <div className="open-intro">
            <h2>Paste a TAP log, drop files, or choose them</h2>
            <p className="muted">Raw CI logs, archives and folders work too. Nothing leaves your browser.</p>
          </div>
        )}
        <TextBox />
        <div className="open-actions">
          {layout === 'editor' ? (
            <button type="button" onClick={() => setState({ panel: undefined })}>
              Hide the text
            </button>
          ) : (
            <>
              <button
                type="button"
                className={layout === 'welcome' ? 'primary' : undefined}
                onClick={() => chooseFiles('open')}
              >
                <FileUp /> Choose files
              </button>
              {canAdd && (
                <button type="button" onClick={() => chooseFiles('add')}>
                  <FilePlus /> Add files
                </button>
              )}
              <button
                type="button"
                title="Is it flaky, since when, and only where?"
                onClick={() => setState({ dialog: 'runs' })}
              >
                <Grid3x3 /> Many runs
              </button>
              <UrlField label="URL of a log" onInput={openInput} />
            </>
          )}
        </div>
        {layout !== 'editor' && (
          <p className="open-samples muted">
            Or try
            {Object.entries(SAMPLES).map(([name, title]) => (
              <button key={name} type="button" className="link" onClick={() => attempt(openSample(name))}>
                {title}
              </button>
            ))}
            <button type="button" className="link" onClick={() => attempt(openRuns(sampleRuns()))}>
              two weeks of nightly runs
            </button>
          </p>
        )}
      </div>
      {layout !== 'editor' && <Recents />}
    </div>
  )
}
