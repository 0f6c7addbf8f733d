import { type ReactNode, useState } from 'react'
import { COMMON_ENCODINGS } from '../../src/encodings'
import type { Snapshot } from '../../src/worker/protocol'
import { changeEncoding } from '../state/opening'
import { attempt } from '../state/store'

export function EncodingChoice({ snapshot: { summary, isReading } }: { snapshot: Snapshot }): ReactNode {
  // A long log takes a while to read again, and the list must not jump back meanwhile.
  const [pending, setPending] = useState<string>()
  if (!summary.legacyEncoding) return null
  const { name, isGuess } = summary.legacyEncoding
  const choose = (encoding: string): void => {
    setPending(encoding)
    attempt(changeEncoding(encoding).finally(() => setPending((latest) => (latest === encoding ? undefined : latest))))
  }
  return (
    <p className="encoding">
      Some text is not UTF-8. {isGuess ? 'If it looks wrong, change this guess:' : 'It is read as'}
      <select
        aria-label="Encoding"
        value={pending ?? name}
        disabled={isReading}
        onChange={({ target }) => choose(target.value)}
      >
        {COMMON_ENCODINGS.every(([, common]) => common !== name) && <option>{name}</option>}
        {COMMON_ENCODINGS.map(([script, encoding]) => (
          <option key={encoding} value={encoding}>
            {script} ({encoding})
          </option>
        ))}
      </select>
    </p>
  )
}
