import { createContext, type ReactNode, useContext } from 'react'
import { showControls } from '../../src/format'
import type { Styled } from '../../src/worker/protocol'
import { classes } from './classes'

/** What the search is looking for. */
export const MarkContext = createContext<RegExp | undefined>(undefined)

const MOST_MARKS = 200

/** Text from a log, with control characters made visible and the search's matches marked. */
export function Marked({ text }: { text: string }): ReactNode {
  const pattern = useContext(MarkContext)
  const shown = showControls(text)
  if (!pattern) return shown
  const parts: ReactNode[] = []
  let from = 0
  for (const { 0: match, index } of shown.matchAll(pattern)) {
    parts.push(shown.slice(from, index), <mark key={index}>{match}</mark>)
    from = index + match.length
    if (parts.length > 2 * MOST_MARKS) break
  }
  return [...parts, shown.slice(from)]
}

export function StyledText({ parts }: { parts: Styled[] }): ReactNode {
  return parts.map(({ text, colour, isBold }, index) => (
    <span key={index} className={classes(colour && `ansi-${colour}`, isBold && 'ansi-bold')}>
      <Marked text={text} />
    </span>
  ))
}
