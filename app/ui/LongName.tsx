import type { ReactNode } from 'react'
import { showControls } from '../../src/format'
import { classes } from './classes'
import { Marked } from './Marked'

const SHORT = 24
const LONGEST_TAIL = 20

/** One line that keeps its end when there is no room: a sentence loses its middle, and a path its start. */
export function LongName({ text, className }: { text: string; className?: string }): ReactNode {
  const title = text.length > SHORT ? showControls(text) : undefined
  const space = title ? text.indexOf(' ', text.length - LONGEST_TAIL) : -1
  return (
    <bdi className={classes('long-name', className)} title={title}>
      {space > 0 && (
        <span className="long-name-head">
          <Marked text={text.slice(0, space)} />
        </span>
      )}
      <span className={classes('long-name-tail', space > 0 && 'has-head')}>
        <bdi>
          <Marked text={text.slice(Math.max(0, space))} />
        </bdi>
      </span>
    </bdi>
  )
}
