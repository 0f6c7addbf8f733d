import { type ReactNode, useState } from 'react'
import type { Input } from '../../src/worker/protocol'
import { OtherLogs } from '../open/OtherLogs'
import { inputOfText } from '../state/inputs'
import { changeBaseline } from '../state/opening'
import { attempt } from '../state/store'
import { Dialog } from '../ui/Dialog'

async function compareWith(input: Input): Promise<void> {
  await changeBaseline([input])
}

export function CompareDialog(): ReactNode {
  const [text, setText] = useState('')
  const compareWithText = async (): Promise<void> => compareWith(await inputOfText(text, 'typed'))
  return (
    <Dialog title="Compare with an earlier run">
      <p className="muted">Paste, drop or choose a baseline to see what is newly failing and what is fixed.</p>
      <textarea
        aria-label="Paste the baseline"
        placeholder="Paste the earlier log here"
        rows={4}
        spellCheck={false}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <OtherLogs intent="compare" urlLabel="URL of the baseline" onInput={compareWith}>
        {text !== '' && (
          <button type="button" className="primary" onClick={() => attempt(compareWithText())}>
            Use this text
          </button>
        )}
      </OtherLogs>
    </Dialog>
  )
}
