import { type KeyboardEvent, type ReactNode, useMemo, useRef, useState } from 'react'
import { patternFor } from '../../src/view/query'
import type { NodeKey, Snapshot } from '../../src/worker/protocol'
import { logTerms } from '../state/log'
import { useStore } from '../state/store'
import { MarkContext } from '../ui/Marked'
import { useAnswer } from '../ui/useAnswer'
import { LogBar } from './LogBar'
import { LogFind } from './LogFind'
import { LogLines } from './LogLines'
import './log.css'

/** The log's own lines, with the means to find, fold and copy them. */
export function LogView({ snapshot, node }: { snapshot: Snapshot; node: NodeKey | undefined }): ReactNode {
  const logFind = useStore((state) => state.logFind)
  const terms = useMemo(() => logTerms(logFind, snapshot.query), [logFind, snapshot.query])
  const marks = useMemo(() => (terms.length > 0 ? patternFor(terms, 'g') : undefined), [terms])
  const topLine = useRef(0)
  const [note, setNote] = useState('')
  useAnswer(String(snapshot.content), (viewer) => viewer.logPane.prepare())
  const onKeyDown = (event: KeyboardEvent): void => {
    setNote('')
    if (event.key.toLowerCase() !== 'f' || !(event.ctrlKey || event.metaKey)) return
    // The browser's own search would see only the rows on screen.
    event.preventDefault()
    const find = event.currentTarget.querySelector('input')
    find?.focus()
    find?.select()
  }
  return (
    <div className="log-frame" onKeyDownCapture={onKeyDown} onPointerDownCapture={() => setNote('')}>
      <LogBar log={snapshot.log} topLine={topLine} onNote={setNote}>
        <LogFind terms={terms} content={snapshot.content} topLine={topLine} />
      </LogBar>
      <MarkContext value={marks}>
        <LogLines snapshot={snapshot} node={node} topLine={topLine} onNote={setNote} />
      </MarkContext>
      <div aria-live="polite">{note && <p className="pane-note">{note}</p>}</div>
    </div>
  )
}
