import { useEffect } from 'react'
import { SHOWN } from '../../src/limits'
import { isTextField } from '../shell/useShortcuts'
import { attempt } from '../state/store'
import { givenFile, intentOfDialog, takeGiven, takeText } from './files'

/** A paste opens its text, unless it goes into a field or is an edit to what is already in the text box. */
function isEdit(target: EventTarget | null, text: string): boolean {
  if (text.length > SHOWN.draftCharacters) return false
  if (!(target instanceof HTMLTextAreaElement)) return isTextField(target)
  return target.selectionEnd - target.selectionStart < target.value.length
}

async function take(text: string, files: File[]): Promise<void> {
  const intent = intentOfDialog() ?? 'open'
  await (files.length > 0 ? takeGiven(files.map(givenFile), intent) : takeText(text, intent))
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
