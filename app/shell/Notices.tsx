import { CircleAlert, Info, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { clip, formatBytes, showControls } from '../../src/format'
import { attempt, setState, useStore } from '../state/store'
import { ask } from '../worker/client'

function ReadingProgress(): ReactNode {
  const progress = useStore((state) => state.progress)
  const hasReport = useStore((state) => state.snapshot !== undefined)
  if (!progress || (progress.isLive && hasReport)) return null
  const { name, bytes, total, isLive } = progress
  return (
    <div className="reading">
      <span className="reading-text">
        {isLive ? 'Waiting for TAP on' : 'Reading'} {showControls(name)}
        <span className="muted">
          {' '}
          · {formatBytes(bytes)}
          {total !== undefined && ` of ${formatBytes(total)}`}
        </span>
      </span>
      <progress aria-label="Reading" max={total} value={total === undefined ? undefined : bytes} />
      <button type="button" className="small" onClick={() => attempt(ask((viewer) => viewer.cancel()))}>
        Cancel
      </button>
    </div>
  )
}

function Bar({ kind }: { kind: 'error' | 'notice' }): ReactNode {
  const text = useStore((state) => state[kind])
  if (!text) return null
  return (
    <div className={`alert is-${kind}`}>
      {kind === 'error' ? <CircleAlert /> : <Info />}
      <p role={kind === 'error' ? 'alert' : 'note'} aria-live={kind === 'error' ? undefined : 'polite'}>
        {showControls(clip(text, 3000))}
      </p>
      <button
        type="button"
        className="quiet icon small"
        aria-label="Dismiss"
        onClick={() => setState({ [kind]: undefined })}
      >
        <X />
      </button>
    </div>
  )
}

export function Notices(): ReactNode {
  return (
    <>
      <Bar kind="error" />
      <Bar kind="notice" />
      <ReadingProgress />
    </>
  )
}
