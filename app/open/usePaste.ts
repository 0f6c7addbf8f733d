import { useEffect } from 'react'
import { isTextField } from '../shell/useShortcuts'
import { changeBaseline, inputOfText, isTooLongToEdit, openPasted } from '../state/opening'
import { attempt, getState } from '../state/store'
import { inputOfFile, takeInputs } from './files'

/** A paste opens its text, unless it goes into a field or is an edit to what is already in the text box. */
function isEdit(target: EventTarget | null, text: string): boolean {
  if (!(target instanceof HTMLTextAreaElement)) return isTextField(target) && !isTooLongToEdit(text)
  return target.selectionEnd - target.selectionStart < target.value.length && !isTooLongToEdit(text)
}

async function take(text: string, files: File[]): Promise<void> {
  const isBaseline = getState().dialog === 'compare'
  if (files.length > 0) await takeInputs(files.map(inputOfFile), isBaseline ? 'compare' : 'open')
  else await (isBaseline ? changeBaseline([inputOfText(text)]) : openPasted(text))
}

export function usePaste(): void {
  useEffect(() => {
    const onPaste = (event: ClipboardEvent): void => {
      const text = event.clipboardData?.getData('text/plain') ?? ''
      const files = [...(event.clipboardData?.files ?? [])]
      if (files.length === 0 && isEdit(event.target, text)) return
      event.preventDefault()
      attempt(take(text, files))
    }
    addEventListener('paste', onPaste)
    return () => removeEventListener('paste', onPaste)
  }, [])
}
