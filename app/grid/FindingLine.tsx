import type { ReactNode } from 'react'
import { showControls } from '../../src/format'
import { describeFinding, type Finding } from '../../src/grid/words'

export function FindingLine({ finding }: { finding: Finding }): ReactNode {
  const text = showControls(describeFinding(finding))
  return (
    <span className="finding" title={text}>
      <span className={`badge is-${finding.pattern}`}>{finding.pattern}</span>{' '}
      <span className="grow muted">{text}</span>
    </span>
  )
}
