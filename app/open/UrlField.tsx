import { type ReactNode, useState } from 'react'
import type { Input } from '../../src/worker/protocol'
import { inputOfUrl } from '../state/inputs'
import { attempt } from '../state/store'

export function UrlField({ label, onInput }: { label: string; onInput: (input: Input) => Promise<void> }): ReactNode {
  const [url, setUrl] = useState('')
  const submit = async (): Promise<void> => onInput(inputOfUrl(url))
  return (
    <form
      className="url-field"
      onSubmit={(event) => {
        event.preventDefault()
        attempt(submit())
      }}
    >
      <input
        type="text"
        inputMode="url"
        required
        aria-label={label}
        placeholder="https://ci.example.com/run/42/results.tap"
        value={url}
        onChange={(event) => setUrl(event.target.value)}
      />
      <button type="submit">Load URL</button>
    </form>
  )
}
