import { ChevronDown, ChevronUp } from 'lucide-react'
import type { KeyboardEvent, ReactNode, RefObject } from 'react'
import { formatCount, plural } from '../../src/format'
import { goToMatch, stepToMatch } from '../state/log'
import { useSettings } from '../state/settings'
import { attempt, getState, setState, useStore } from '../state/store'
import { Tool } from '../ui/Tool'
import { useAnswer } from '../ui/useAnswer'
import { focusLog } from './focus'

interface Props {
  terms: string[]
  content: number
  topLine: RefObject<number>
}

export function LogFind({ terms, content, topLine }: Props): ReactNode {
  const logFind = useStore((state) => state.logFind)
  const marked = useStore((state) => state.lines?.from)
  const hidesPrefixes = useSettings((settings) => settings.hidesPrefixes)
  const search = { terms, hidesPrefixes }
  const found = useAnswer(JSON.stringify([content, search, marked]), async (viewer) =>
    terms.length > 0 ? viewer.logPane.countMatches(search, marked) : undefined,
  )
  const find = (text: string): void => {
    setState({ logFind: text })
    if (text !== '') attempt(goToMatch((getState().lines?.from ?? topLine.current) - 1, 1))
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') stepToMatch(topLine.current, event.shiftKey ? -1 : 1)
    if (event.key === 'Escape') focusLog()
  }
  return (
    <>
      <input
        type="text"
        className="log-find"
        aria-label="Find in the log"
        placeholder={terms.join(', ') || 'Find in the log'}
        spellCheck={false}
        autoCapitalize="off"
        value={logFind}
        onChange={({ target }) => find(target.value)}
        onKeyDown={onKeyDown}
      />
      <span className="log-count muted" aria-live="polite">
        {found &&
          (found.place > 0
            ? `${formatCount(found.place)} of ${formatCount(found.count)}`
            : plural(found.count, 'line'))}
      </span>
      <Tool
        icon={ChevronUp}
        label="Previous match"
        disabled={!found?.count}
        onClick={() => stepToMatch(topLine.current, -1)}
      />
      <Tool
        icon={ChevronDown}
        label="Next match"
        disabled={!found?.count}
        onClick={() => stepToMatch(topLine.current, 1)}
      />
    </>
  )
}
