import { useEffect } from 'react'
import { SHOWN } from '../../src/limits'
import { isTextField } from '../shell/useShortcuts'
import { attempt, getState } from '../state/store'
import { inputOfFile, takeInputs, takeText } from './files'

/** A paste opens its text, unless it goes into a field or is an edit to what is already in the text box. */
function isEdit(target: EventTarget | null, text: string): boolean {
  if (text.length > SHOWN.draftCharacters) return false
  if (!(target instanceof HTMLTextAreaElement)) return isTextField(target)
  return target.selectionEnd - target.selectionStart < target.value.length
}

async function take(text: string, files: File[]): Promise<void> {
  const intent = getState().dialog === 'compare' ? 'compare' : 'open'
  await (files.length > 0 ? takeInputs(files.map(inputOfFile), intent) : takeText(text, intent))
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
