import type { ReactNode } from 'react'
import { formatCount, plural } from '../../src/format'
import { headline, VERDICT_WORDS } from '../../src/run/headline'
import type { Snapshot } from '../../src/worker/protocol'
import { useStore } from '../state/store'
import { StatusIcon, VERDICT_LOOKS } from '../ui/StatusIcon'
import { Caveats, PossibleFailure } from './Caveats'

export function VerdictLine({ snapshot: { summary, isReading } }: { snapshot: Snapshot }): ReactNode {
  const isLive = useStore((state) => state.progress?.isLive)
  const { total, fail } = summary.counts
  const look = isReading ? 'running' : VERDICT_LOOKS[summary.verdict]
  const soFar = `${plural(total, 'test')} so far${fail > 0 ? `, ${formatCount(fail)} failed` : ''}`
  return (
    <>
      <div className="verdict-line">
        <p role="status" className="verdict" aria-busy={isReading}>
          <StatusIcon look={look} isSaid />
          <strong className={`is-${look}`}>
            {isReading ? (isLive ? 'Running' : 'Reading') : VERDICT_WORDS[summary.verdict]}
          </strong>{' '}
          <span>{isReading ? soFar : headline(summary)}</span>
        </p>
        <PossibleFailure summary={summary} />
      </div>
      <Caveats summary={summary} />
    </>
  )
}
