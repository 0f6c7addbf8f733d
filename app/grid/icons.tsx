import { CircleDashed, CircleOff, Ellipsis, Minus, RotateCw } from 'lucide-react'
import type { ReactNode } from 'react'
import { RESULT_NAMES, Result, type RunFacts } from '../../src/grid/words'
import { StatusIcon, VERDICT_LOOKS } from '../ui/StatusIcon'

// These are drawn for the eye. Whatever holds one says it in words.

export function ResultIcon({ result }: { result: Result }): ReactNode {
  const name = RESULT_NAMES[result]
  if (name === 'absent') return <Minus className="status-icon is-absent" aria-hidden />
  if (name === 'notReached') return <CircleDashed className="status-icon is-incomplete" aria-hidden />
  if (result === Result.PassOnRetry) return <RotateCw className="status-icon is-incomplete" aria-hidden />
  return <StatusIcon look={name} isSaid />
}

export function RunIcon({ run: { verdict, hasDied } }: { run: RunFacts }): ReactNode {
  if (verdict === 'waiting') return <Ellipsis className="status-icon muted" aria-hidden />
  if (verdict === 'unreadable') return <CircleOff className="status-icon is-incomplete" aria-hidden />
  return <StatusIcon look={hasDied ? 'incomplete' : VERDICT_LOOKS[verdict]} isSaid />
}
