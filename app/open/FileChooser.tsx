import type { ChangeEvent, ReactNode } from 'react'
import { attempt } from '../state/store'
import { startWorker } from '../worker/client'
import { givenFile, type Intent, takeGiven } from './files'

const ID = 'file-chooser'
let intent: Intent = 'open'

/** The page has one file input, which every button that asks for files shares. */
export function chooseFiles(wanted: Intent): void {
  const input = document.getElementById(ID)
  intent = wanted
  startWorker()
  input?.addEventListener('cancel', resetIntent, { once: true })
  input?.click()
}

function resetIntent(): void {
  intent = 'open'
}

export function FileChooser(): ReactNode {
  const onChange = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    attempt(takeGiven([...(target.files ?? [])].map(givenFile), intent))
    resetIntent()
    target.value = ''
  }
  return <input id={ID} type="file" multiple hidden onChange={onChange} />
}
