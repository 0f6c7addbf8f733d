import { type ReactNode, useEffect, useState } from 'react'
import { isTextField } from '../shell/useShortcuts'
import { attempt, useStore } from '../state/store'
import { classes } from '../ui/classes'
import { startWorker } from '../worker/client'
import { givenByDrop, type Intent, intentOfDialog, takeGiven, takeText } from './files'

const ZONES: Record<Intent, string> = {
  open: 'Drop to open',
  add: 'Add to this report',
  compare: 'Use as the baseline',
  runs: 'Open as separate runs',
}

function intentAt({ target }: DragEvent): Intent {
  const zone = target instanceof Element ? target.closest<HTMLElement>('[data-intent]') : undefined
  return intentOfDialog() ?? (zone?.dataset.intent as Intent | undefined) ?? 'open'
}

/** Takes a drop anywhere on the page. Over an open report, it offers to add or compare as well. */
export function DropTarget(): ReactNode {
  const [hovered, setHovered] = useState<Intent>()
  const canCombine = useStore(
    ({ snapshot, isInGrid }) => !isInGrid && snapshot !== undefined && !snapshot.isReading && !snapshot.summary.excerpt,
  )
  const isInGrid = useStore((state) => state.isInGrid)
  useEffect(() => {
    const stop = new AbortController()
    const on = (
      type: `drag${'start' | 'enter' | 'over' | 'leave' | 'end'}` | 'drop',
      handle: (event: DragEvent) => void,
    ): void => addEventListener(type, handle, { signal: stop.signal })
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false
    let isFromPage = false
    const isWanted = (event: DragEvent): boolean => hasFiles(event) || !(isFromPage || isTextField(event.target))
    on('dragstart', () => {
      isFromPage = true
    })
    on('dragend', () => {
      isFromPage = false
    })
    const hover = (event: DragEvent): void => {
      if (isWanted(event)) event.preventDefault()
      if (!hasFiles(event)) return
      setHovered(intentAt(event))
      startWorker()
    }
    // A drop is refused unless the last event before it was cancelled, and that can be either of these.
    on('dragenter', hover)
    on('dragover', hover)
    on('dragleave', (event) => event.relatedTarget === null && setHovered(undefined))
    on('drop', (event) => {
      setHovered(undefined)
      if (!event.dataTransfer || !isWanted(event)) return
      event.preventDefault()
      const intent = intentAt(event)
      if (hasFiles(event)) attempt(givenByDrop(event.dataTransfer).then((given) => takeGiven(given, intent)))
      else attempt(takeText(event.dataTransfer.getData('text/plain'), intent))
    })
    return () => stop.abort()
  }, [])
  if (!hovered || intentOfDialog()) return null
  return (
    <div className="drop-zones">
      {(canCombine ? (Object.keys(ZONES) as Intent[]) : (['open', 'runs'] as const)).map((intent) => (
        <div key={intent} data-intent={intent} className={classes(intent === hovered && 'is-hovered')}>
          {isInGrid && intent === 'runs' ? 'Add to these runs' : ZONES[intent]}
        </div>
      ))}
    </div>
  )
}
