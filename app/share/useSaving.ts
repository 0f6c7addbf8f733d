import { useState } from 'react'
import { setState, showError } from '../state/store'

/** A large export takes seconds, and its button says so meanwhile. */
export function useSaving(): [isSaving: boolean, save: (work: () => Promise<void>) => void] {
  const [isSaving, setSaving] = useState(false)
  const save = (work: () => Promise<void>): void => {
    if (isSaving) return
    setSaving(true)
    work()
      .catch((error: unknown) => {
        setState({ dialog: undefined })
        showError(error)
      })
      .finally(() => setSaving(false))
  }
  return [isSaving, save]
}
