import type { ReactNode } from 'react'
import { CHANGE_WORDS } from '../../src/compare/change'
import { formatCount } from '../../src/format'
import type { Counts, NodeFacts } from '../../src/worker/protocol'
import { Marked } from '../ui/Marked'
import { StatusIcon } from '../ui/StatusIcon'

export function Badges({ facts: { change, isRetried } }: { facts: NodeFacts }): ReactNode {
  return (
    <>
      {isRetried && (
        <span className="badge is-retried" title="It failed, and was run again">
          retried
        </span>
      )}
      {change && <span className={`badge change-${change}`}>{CHANGE_WORDS[change]}</span>}
    </>
  )
}

export function DirectiveLabel({ facts: { directive, status } }: { facts: NodeFacts }): ReactNode {
  if (!directive) return null
  const { word, reason, remark } = directive
  return (
    <>
      {word && <span className={`directive is-${status}`}>{word} </span>}
      <Marked text={reason} />
      {remark && <i> ({remark})</i>}
    </>
  )
}

export function CountLabels({ counts }: { counts: Counts }): ReactNode {
  return (['fail', 'pass', 'skip', 'todo'] as const).map(
    (status) =>
      counts[status] > 0 && (
        <span key={status} className={`count count-${status}`}>
          {formatCount(counts[status])}
          <StatusIcon look={status} />
        </span>
      ),
  )
}
