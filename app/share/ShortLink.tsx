import { Upload } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { messageOf } from '../../src/errors'
import { showControls } from '../../src/format'
import type { StoreFacts } from '../../src/share/store-protocol'
import { useSettings } from '../state/settings'
import { deleteUpload, uploadReport } from '../state/uploads'
import { teamServer } from '../worker/host'
import { LinkBox } from './LinkBox'

/** A fault is shown in place, since the page's own alert is behind the dialog. */
function useWork(): { isBusy: boolean; alert: ReactNode; start(work: () => Promise<void>): void } {
  const [state, setState] = useState<{ isBusy?: boolean; fault?: string }>({})
  const { isBusy = false, fault } = state
  const start = (work: () => Promise<void>): void => {
    if (isBusy) return
    setState({ isBusy: true })
    work().then(
      () => setState({}),
      (error) => setState({ fault: messageOf(error) }),
    )
  }
  return {
    isBusy,
    start,
    alert: fault && (
      <p role="alert" className="dialog-alert">
        {showControls(fault)}
      </p>
    ),
  }
}

/** Nothing is uploaded before its button is pressed. */
export function ShortLink({ href, facts }: { href: string | undefined; facts: StoreFacts | undefined }): ReactNode {
  const [token, setToken] = useState(useSettings.getState().uploadToken)
  const { isBusy, alert, start } = useWork()
  const upload = (): void => facts && start(() => uploadReport(facts, token.trim()))
  return (
    <>
      {!href && facts?.needsToken && (
        <label className="field">
          Upload token
          <input
            type="password"
            autoComplete="off"
            value={token}
            onChange={({ target }) => setToken(target.value)}
            onKeyDown={({ key }) => key === 'Enter' && upload()}
          />
        </label>
      )}
      <LinkBox href={href ?? ''} placeholder="Nothing has been uploaded yet">
        {!href && (
          <button type="button" className="primary" aria-disabled={isBusy} onClick={upload}>
            <Upload /> {isBusy ? 'Uploading…' : 'Make short link'}
          </button>
        )}
      </LinkBox>
      {alert}
    </>
  )
}

export function Uploads(): ReactNode {
  const uploads = useSettings((settings) => settings.uploads).filter(({ server }) => server === teamServer?.address)
  const { alert, start } = useWork()
  if (uploads.length === 0) return null
  return (
    <div className="uploads">
      <h3>Uploaded from this browser</h3>
      <ul aria-label="Your uploads">
        {uploads.map((upload) => (
          <li key={upload.receipt}>
            <span className="grow">{showControls(upload.name)}</span>
            <span className="muted">
              {new Date(upload.at).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })}
            </span>
            <button
              type="button"
              className="quiet small"
              aria-label={`Delete ${showControls(upload.name)}`}
              onClick={() => start(() => deleteUpload(upload))}
            >
              Delete
            </button>
          </li>
        ))}
      </ul>
      {alert}
    </div>
  )
}
