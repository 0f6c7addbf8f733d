import { Info, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { showControls } from '../../src/format'
import { caveats, describePossibleFailure } from '../../src/run/headline'
import type { Summary } from '../../src/worker/protocol'
import { goToLineOf } from '../state/browsing'
import { attempt } from '../state/store'

export function PossibleFailure({ summary: { possibleFailure } }: { summary: Summary }): ReactNode {
  if (!possibleFailure) return null
  const text = describePossibleFailure(possibleFailure, showControls)
  return (
    <button
      type="button"
      className="possible-failure"
      title={text}
      onClick={() => attempt(goToLineOf(possibleFailure.node, possibleFailure.line))}
    >
      <TriangleAlert className="status-icon is-incomplete" />
      <span className="grow">{text}</span>
    </button>
  )
}

export function Caveats({ summary }: { summary: Summary }): ReactNode {
  return caveats(summary).map((caveat) => (
    <p key={caveat} className="summary-note">
      <Info />
      {caveat}
    </p>
  ))
}
