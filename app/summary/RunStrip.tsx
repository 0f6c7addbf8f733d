import { type MouseEvent, memo, type ReactNode } from 'react'
import type { Snapshot } from '../../src/worker/protocol'
import { goTo, goToFailure } from '../state/browsing'
import { attempt } from '../state/store'

/** How far from a failure, in pixels, a click still means it. */
const REACH = 6

/** The run from start to end. A click goes there; from the keyboard it goes to the next failure. */
export const RunStrip = memo(function RunStrip({ segments }: { segments: Snapshot['strip'] }): ReactNode {
  if (segments.length === 0) return null
  const onClick = ({ currentTarget, clientX, detail }: MouseEvent): void => {
    if (detail === 0) {
      goToFailure(1)
      return
    }
    const { left, width } = currentTarget.getBoundingClientRect()
    const at = (x: number): number =>
      Math.max(0, Math.min(segments.length - 1, Math.floor(((x - left) / width) * segments.length)))
    const near = [segments[at(clientX)], ...segments.slice(at(clientX - REACH), at(clientX + REACH) + 1)]
    attempt(goTo((near.find(({ status }) => status === 'fail') ?? near[0]).node))
  }
  return (
    <button
      type="button"
      className={segments.length > 80 ? 'strip' : 'strip is-sparse'}
      aria-label="The run from start to end"
      title="The run from start to end. Click to go there."
      onClick={onClick}
    >
      {segments.map(({ status, isMixed }, index) => (
        <span key={index} className={isMixed ? 'is-pass has-failure' : `is-${status}`} />
      ))}
    </button>
  )
})
