import { type ReactNode, useEffect, useState } from 'react'
import { formatCount, formatDuration, showControls } from '../../src/format'
import type { Snapshot } from '../../src/worker/protocol'
import { classes } from '../ui/classes'

/** Shorter pauses are not worth a word. Longer ones begin to look like a hang. */
const SILENCE_SECONDS = { told: 3, stressed: 30 }

function formatSeconds(seconds: number): string {
  return seconds < 60 ? `${formatCount(seconds)} s` : formatDuration(seconds * 1000)
}

/** It stands outside the status, which a screen reader would otherwise repeat every second. */
export function LiveNote({ live: { startedAt, heardAt, test } }: { live: NonNullable<Snapshot['live']> }): ReactNode {
  const [now, setNow] = useState(Date.now)
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 500)
    return () => clearInterval(timer)
  }, [])
  const [elapsed, silent] = [startedAt, heardAt].map((time) => Math.max(0, Math.floor((now - time) / 1000)))
  return (
    <p role="timer" className="live-note">
      <span>{formatSeconds(elapsed)} elapsed</span>
      {test?.path && (
        <span className="live-test" title={showControls(test.path)}>
          {test.hasEnded ? 'after' : 'in'} <bdi>{showControls(test.path)}</bdi>
        </span>
      )}
      {silent >= SILENCE_SECONDS.told && (
        <span className={classes(silent >= SILENCE_SECONDS.stressed && 'is-long')}>
          silent for {formatSeconds(silent)}
        </span>
      )}
    </p>
  )
}
