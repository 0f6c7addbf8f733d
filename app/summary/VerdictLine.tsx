import type { ReactNode } from 'react'
import { formatCount, plural } from '../../src/format'
import { headline, VERDICT_WORDS } from '../../src/run/headline'
import type { Snapshot } from '../../src/worker/protocol'
import { useStore } from '../state/store'
import { StatusIcon, VERDICT_LOOKS } from '../ui/StatusIcon'
import { Caveats, PossibleFailure } from './Caveats'
import { LiveNote } from './LiveNote'

/** A plan counts only top-level tests, so where those hold subtests both numbers are given. */
function describeSoFar({ summary: { counts }, live }: Snapshot): string {
  const { total, fail } = counts
  const failed = fail > 0 ? `, ${formatCount(fail)} failed` : ''
  const soFar = `${plural(total, 'test')} so far${failed}`
  if (!live?.plan) return soFar
  const { done, planned } = live.plan
  return done === total
    ? `${formatCount(done)} of ${plural(planned, 'test')}${failed}`
    : `${formatCount(done)} of ${formatCount(planned)}, with ${soFar}`
}

export function VerdictLine({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { summary, isReading, live } = snapshot
  const isLive = useStore((state) => state.progress?.isLive)
  const look = isReading ? 'running' : VERDICT_LOOKS[summary.verdict]
  return (
    <>
      <div className="verdict-line">
        <p role="status" className="verdict" aria-busy={isReading}>
          <StatusIcon look={look} isSaid />
          <strong className={`is-${look}`}>
            {isReading ? (isLive ? 'Running' : 'Reading') : VERDICT_WORDS[summary.verdict]}
          </strong>{' '}
          <span>{isReading ? describeSoFar(snapshot) : headline(summary)}</span>
        </p>
        {live && <LiveNote live={live} />}
        <PossibleFailure summary={summary} />
      </div>
      <Caveats summary={summary} />
    </>
  )
}
