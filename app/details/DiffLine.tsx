import { type ClipboardEvent, type ReactNode, useState } from 'react'
import { plural } from '../../src/format'
import type { DiffLine } from '../../src/worker/protocol'
import { LimitedText } from '../ui/Limited'
import { Marked } from '../ui/Marked'
import { showInvisibles } from './diff-layout'

const SIGNS = { same: ' ', expected: '-', actual: '+' }
const CONTEXT = 60

/** A selection of several lines is copied as whole lines of a unified diff, without the page's stand-ins for blanks. */
export function copyDiffLines(event: ClipboardEvent): void {
  const selection = getSelection()
  const { currentTarget: diff } = event
  if (!selection?.rangeCount || !diff.contains(selection.getRangeAt(0).commonAncestorContainer)) return
  const range = selection.getRangeAt(0)
  const isSelected = (line: HTMLElement): boolean =>
    range.intersectsNode(line) && !(range.endOffset === 0 && line.contains(range.endContainer))
  const lines = [...diff.querySelectorAll<HTMLElement>('[data-line]')].filter(isSelected)
  if (lines.length < 2) return
  event.clipboardData.setData('text/plain', lines.map(({ dataset }) => dataset.line).join('\n'))
  event.preventDefault()
}

/** What both sides share before a change is cut down to its end, so that the change is in view. */
function Shared({ text }: { text: string }): ReactNode {
  const [isWhole, setWhole] = useState(false)
  if (isWhole || text.length <= 4 * CONTEXT) return <Marked text={text} />
  const end = text.slice(-CONTEXT).replace(/^[\udc00-\udfff]/, '')
  return (
    <>
      <button type="button" className="link more" onClick={() => setWhole(true)}>
        Show {plural(text.length - end.length, 'equal character')}
      </button>
      <Marked text={end} />
    </>
  )
}

/** `isRepeat`: it is the right-hand copy of a line that both sides have. */
export function Line({ line, isRepeat }: { line: DiffLine | undefined; isRepeat?: boolean }): ReactNode {
  if (!line) return <div className="diff-line is-absent" />
  const { side, parts } = line
  const Change = side === 'expected' ? 'del' : 'ins'
  const isWhollyChanged = parts.every(({ isChanged }) => isChanged)
  const plain = SIGNS[side] + parts.map(({ text }) => text).join('')
  return (
    <div className={`diff-line is-${side}`} data-line={isRepeat ? undefined : plain}>
      <span className="diff-sign">{SIGNS[side]}</span>
      <span>
        {parts.map(({ text, isChanged }, index) => {
          const isLast = index === parts.length - 1
          if (!isChanged && !isLast) return <Shared key={index} text={text} />
          const visible = side === 'same' ? text : showInvisibles(text, isLast)
          const content = <LimitedText text={visible}>{(shown) => <Marked text={shown} />}</LimitedText>
          return isChanged && !isWhollyChanged ? (
            <Change key={index}>{content}</Change>
          ) : (
            <span key={index}>{content}</span>
          )
        })}
      </span>
    </div>
  )
}
