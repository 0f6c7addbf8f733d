import type { ReactNode } from 'react'
import { openTyped } from '../state/opening'
import { attempt, getState, setState, useStore } from '../state/store'

const TYPING_PAUSE_MS = 450

/** It outlives the box, so that an edit just before the box is hidden still counts. */
let timer: ReturnType<typeof setTimeout> | undefined

function onChange(text: string): void {
  setState({ draft: text })
  clearTimeout(timer)
  if (text === '') setState({ error: undefined })
  else timer = setTimeout(() => getState().draft === text && attempt(openTyped(text)), TYPING_PAUSE_MS)
}

/** The report follows the text as it is typed. */
export function TextBox(): ReactNode {
  const draft = useStore((state) => state.draft)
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
