import { type ReactNode, useEffect, useId, useRef } from 'react'
import { formatBytes, plural, showControls } from '../../src/format'
import { openInput } from '../state/opening'
import { removeRecents, undoRemoval, useRecents } from '../state/recents'
import { RECENTS } from '../state/recents-store'
import { changeSetting, useSettings } from '../state/settings'
import { attempt } from '../state/store'
import { RecentList } from './RecentList'

function Removed(): ReactNode {
  const removed = useRecents((recents) => recents.removed)
  const noteId = useId()
  const undo = useRef<HTMLButtonElement>(null)
  const seen = useRef(removed)
  useEffect(() => {
    // The button that removed them is gone, so the focus moves on to the way back.
    if (removed !== seen.current) undo.current?.focus({ preventScroll: true })
    seen.current = removed
  }, [removed])
  if (!removed) return null
  return (
    <p className="recents-removed">
      <span id={noteId} className="muted">
        Removed{' '}
        <bdi>{removed.length === 1 ? showControls(removed[0].recent.name) : plural(removed.length, 'report')}</bdi>
      </span>
      <button
        ref={undo}
        type="button"
        className="link"
        aria-describedby={noteId}
        onClick={() => attempt(undoRemoval())}
      >
        Undo
      </button>
    </p>
  )
}

export function Recents(): ReactNode {
  const { list, trouble } = useRecents()
  const keepsRecents = useSettings((settings) => settings.keepsRecents)
  return (
    <div className="open-recents">
      <div className="open-recents-head">
        <h2>Recent reports</h2>
        <label title={`The last ${RECENTS.most} reports, up to ${formatBytes(RECENTS.mostBytes)}`}>
          <input
            type="checkbox"
            checked={keepsRecents}
            onChange={(event) => changeSetting('keepsRecents', event.target.checked)}
          />{' '}
          Keep in this browser
        </label>
        {list.length > 0 && (
          <button type="button" className="link" onClick={() => attempt(removeRecents())}>
            Clear all
          </button>
        )}
      </div>
      {trouble && <p className="muted">{trouble}</p>}
      <Removed />
      <RecentList onInput={openInput} isRemovable />
    </div>
  )
}
