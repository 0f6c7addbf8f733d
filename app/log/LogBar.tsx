import { ChevronsDownUp, ChevronsUpDown, Clock, Maximize2, WrapText } from 'lucide-react'
import type { KeyboardEvent, ReactNode, RefObject } from 'react'
import type { Snapshot } from '../../src/worker/protocol'
import { showLines } from '../state/log'
import { changeSetting, useSettings } from '../state/settings'
import { attempt } from '../state/store'
import { Tool } from '../ui/Tool'
import { ask } from '../worker/client'
import { focusLog } from './focus'

interface Props {
  log: Snapshot['log']
  topLine: RefObject<number>
  onNote: (note: string) => void
  children: ReactNode
}

export function LogBar({ log: { stepCount, hasFolds, hasPrefixes }, topLine, onNote, children }: Props): ReactNode {
  const { wrapsLog, hidesPrefixes, isLogWide } = useSettings()
  const goToLine = async (text: string): Promise<void> => {
    const range = await ask((viewer) => viewer.logPane.linesAt(text.replace(/[\s,]/g, ''), topLine.current))
    if (!range) return onNote(`There is no line ${text}. Give a number, or a range such as 10-20.`)
    showLines(range)
    focusLog()
  }
  const onKeyDown = ({ key, currentTarget: { value } }: KeyboardEvent<HTMLInputElement>): void => {
    if (key === 'Enter' && value !== '') attempt(goToLine(value))
    if (key === 'Escape') focusLog()
  }
  return (
    <div className="log-bar">
      {children}
      <span className="bar-gap" />
      <input type="text" className="log-go" aria-label="Go to line" placeholder="Line" onKeyDown={onKeyDown} />
      <Tool
        icon={WrapText}
        label="Wrap lines"
        isPressed={wrapsLog}
        onClick={() => changeSetting('wrapsLog', !wrapsLog)}
      />
      {hasPrefixes && (
        <Tool
          icon={Clock}
          label="Show prefixes"
          isPressed={!hidesPrefixes}
          onClick={() => changeSetting('hidesPrefixes', !hidesPrefixes)}
        />
      )}
      {stepCount > 0 && (
        <Tool
          icon={hasFolds ? ChevronsUpDown : ChevronsDownUp}
          label={hasFolds ? 'Unfold all steps' : 'Fold all steps'}
          onClick={() => attempt(ask((viewer) => viewer.logPane.setFolded(!hasFolds)))}
        />
      )}
      <Tool
        icon={Maximize2}
        label="Full width"
        className="roomy-only"
        isPressed={isLogWide}
        onClick={() => changeSetting('isLogWide', !isLogWide)}
      />
    </div>
  )
}
