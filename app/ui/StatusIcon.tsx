import { Check, CircleX, LoaderCircle, type LucideIcon, Redo, Square, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import type { NodeFacts, StatusName, Verdict } from '../../src/worker/protocol'

export type Look = StatusName | 'incomplete'

const LOOKS: Record<Look, [icon: LucideIcon, word: string]> = {
  pass: [Check, 'passed'],
  fail: [CircleX, 'failed'],
  skip: [Redo, 'skipped'],
  todo: [Square, 'todo'],
  running: [LoaderCircle, 'running'],
  incomplete: [TriangleAlert, 'incomplete'],
}

export const VERDICT_LOOKS: Record<Verdict, Look> = { passed: 'pass', failed: 'fail', incomplete: 'incomplete' }

export function lookOf({ status, isIncomplete }: NodeFacts): Look {
  return isIncomplete ? 'incomplete' : status
}

/** `isSaid`: the text beside it already says the status. */
export function StatusIcon({ look, isSaid }: { look: Look; isSaid?: boolean }): ReactNode {
  const [Icon, word] = LOOKS[look]
  return (
    <Icon
      className={`status-icon is-${look}`}
      {...(isSaid ? { 'aria-hidden': true } : { role: 'img', 'aria-label': word })}
    />
  )
}
