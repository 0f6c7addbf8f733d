import { ChevronRight } from 'lucide-react'
import { type MouseEvent, memo, type ReactNode } from 'react'
import { plural } from '../../src/format'
import type { LogLine } from '../../src/worker/protocol'
import { classes } from '../ui/classes'
import { StyledText } from '../ui/Marked'

interface Props {
  line: LogLine
  index: number
  count: number
  y: number
  isActive: boolean
  isMarked: boolean
  isSelected: boolean
  measure: ((element: HTMLElement | null) => void) | undefined
}

/** The row that an event of the list happened in, and whether that was on its number. */
export function rowOfEvent({ target }: MouseEvent): { index: number; isOnNumber: boolean } {
  const element = target as Element
  return {
    index: Number(element.closest<HTMLElement>('.log-line')?.dataset.index),
    isOnNumber: element.closest('.log-number') !== null,
  }
}

export const LogRow = memo(function LogRow({
  line,
  index,
  count,
  y,
  isActive,
  isMarked,
  isSelected,
  measure,
}: Props): ReactNode {
  const { id, number, step, status, parts } = line
  return (
    // biome-ignore lint/a11y/useFocusableInteractive: the list holds the focus and takes the keys
    <div
      ref={measure}
      id={`line_${index}`}
      role="option"
      aria-selected={isSelected}
      aria-current={isMarked || undefined}
      aria-posinset={index + 1}
      aria-setsize={count}
      data-index={index}
      data-line={id}
      className={classes(
        'log-line',
        isActive && 'is-active',
        status && `point-${status}`,
        step && (step.isFolded ? 'starts-step' : 'starts-step is-unfolded'),
        number === 1 && index > 0 && 'starts-file',
      )}
      style={{ top: y }}
    >
      <span className="log-gutter">
        <span className="log-number">{number ?? '␍'}</span>
        {step && <ChevronRight className="twisty" role="img" aria-label={step.isFolded ? 'folded step' : 'step'} />}
      </span>
      <span className="log-text">
        <StyledText parts={parts} />
        {parts.every(({ text }) => text === '') && <br />}
      </span>
      {step?.isFolded && <span className="log-folded">{plural(step.lines, 'line')}</span>}
    </div>
  )
})
