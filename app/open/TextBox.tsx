import { type ReactNode, useEffect, useRef } from 'react'
import { inputOfText, openInput } from '../state/opening'
import { attempt, setState, useStore } from '../state/store'

const TYPING_PAUSE_MS = 450

/** The report follows the text as it is typed. */
export function TextBox(): ReactNode {
  const draft = useStore((state) => state.draft)
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined)
  useEffect(() => () => clearTimeout(timer.current), [])
  const onChange = (text: string): void => {
    const open = async (): Promise<void> => openInput(inputOfText(text, 'typed'), true)
    setState({ draft: text })
    clearTimeout(timer.current)
    if (text === '') setState({ error: undefined })
    else timer.current = setTimeout(() => attempt(open()), TYPING_PAUSE_MS)
  }
  return (
    <textarea
      aria-label="Paste TAP"
      placeholder={'TAP version 14\n1..2\nok 1 - adds two items\nnot ok 2 - rounds tax down'}
      spellCheck={false}
      autoCapitalize="off"
      wrap="off"
      value={draft}
      onChange={(event) => onChange(event.target.value)}
    />
  )
}
