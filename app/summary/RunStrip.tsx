import { type MouseEvent, memo, type ReactNode } from 'react'
import { formatCount, plural } from '../../src/format'
import type { Snapshot } from '../../src/worker/protocol'
import { goTo, goToFailure } from '../state/browsing'
import { attempt } from '../state/store'

/** How far from a failure, in pixels, a click still means it. */
const REACH = 6

function describeGap(unrun: number, isLive: boolean): string {
  if (isLive) return `${plural(unrun, 'planned test')} still to run`
  return unrun > 0 ? `${plural(unrun, 'planned test')} did not run` : 'It stopped here'
}

/** The run from start to end. A click goes there; from the keyboard it goes to the next failure. */
export const RunStrip = memo(function RunStrip({ segments }: { segments: Snapshot['strip'] }): ReactNode {
  if (segments.length === 0) return null
  const onClick = ({ currentTarget, clientX, detail }: MouseEvent): void => {
    if (detail === 0) {
      goToFailure(1)
      return
    }
    const rights = [...currentTarget.children].map((child) => child.getBoundingClientRect().right)
    const at = (x: number): number => Math.min(segments.length - 1, rights.filter((right) => right < x).length)
    const near = [segments[at(clientX)], ...segments.slice(at(clientX - REACH), at(clientX + REACH) + 1)]
    attempt(goTo((near.find(({ status }) => status === 'fail' || status === 'stopped') ?? near[0]).node))
  }
  const stops = segments.filter(({ status }) => status === 'stopped')
  const allUnrun = stops.reduce((sum, { unrun = 0 }) => sum + unrun, 0)
  return (
    <div className="strip-line">
      <button
        type="button"
        className={segments.length > 80 ? 'strip' : 'strip is-sparse'}
        aria-label="The run from start to end"
        title="The run from start to end. Click to go there."
        onClick={onClick}
      >
        {segments.map(({ status, isMixed, unrun }, index) => (
          <span
            key={index}
            className={isMixed ? 'is-pass has-failure' : `is-${status}`}
            title={unrun === undefined ? undefined : describeGap(unrun, stops.length === 0)}
          />
        ))}
      </button>
      {stops.length > 0 && (
        <span className="strip-note">{allUnrun > 0 ? `${formatCount(allUnrun)} never ran` : 'stopped'}</span>
      )}
    </div>
  )
})
