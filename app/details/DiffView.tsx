import { type ReactNode, useState } from 'react'
import { plural } from '../../src/format'
import type { Diff, DiffLine } from '../../src/worker/protocol'
import { changeSetting, useSettings } from '../state/settings'
import { LimitedList, LimitedText } from '../ui/Limited'
import { Marked } from '../ui/Marked'
import { type Folded, foldEqualLines, type Pair, showInvisibles, sideBySide } from './diff-layout'

const SIGNS = { same: ' ', expected: '−', actual: '+' }

function Line({ line }: { line: DiffLine | undefined }): ReactNode {
  if (!line) return <div className="diff-line is-absent" />
  const { side, parts } = line
  const Change = side === 'expected' ? 'del' : 'ins'
  const isWhollyChanged = parts.every(({ isChanged }) => isChanged)
  return (
    <div className={`diff-line is-${side}`}>
      <span className="diff-sign">{SIGNS[side]}</span>
      <span>
        {parts.map(({ text, isChanged }, index) => {
          const isLast = index === parts.length - 1
          const visible = side !== 'same' && (isChanged || isLast) ? showInvisibles(text, isLast) : text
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

export function DiffView({ diff: { lines, gaveUp } }: { diff: Diff }): ReactNode {
  const isSplit = useSettings((settings) => settings.isDiffSplit) || gaveUp
  const [opened, setOpened] = useState<number[]>([])
  const isSame = lines.every(({ side }) => side === 'same')
  const items = isSame ? lines : foldEqualLines(lines, opened)
  const fold = ({ start, count }: Folded): ReactNode => (
    <button key={`fold ${start}`} type="button" className="diff-fold" onClick={() => setOpened([...opened, start])}>
      Show {plural(count, 'equal line')}
    </button>
  )
  return (
    <figure className="diff" aria-label="Difference">
      <div className="diff-head">
        <span className="is-expected">− expected</span>
        <span className="is-actual">+ actual</span>
        <span className="grow muted">{gaveUp ? 'Too different to align' : isSame && 'The two print the same'}</span>
        {!gaveUp && (
          <button
            type="button"
            className="quiet small"
            aria-pressed={isSplit}
            onClick={() => changeSetting('isDiffSplit', !isSplit)}
          >
            Side by side
          </button>
        )}
      </div>
      <LimitedList<DiffLine | Folded | Pair> items={isSplit ? sideBySide(items) : items} noun="line" first={120}>
        {(shown) =>
          shown.map((item, index) => {
            if ('count' in item) return fold(item)
            if (!Array.isArray(item)) return <Line key={index} line={item} />
            return (
              <div key={index} className="diff-pair">
                <Line line={item[0]} />
                <Line line={item[1]} />
              </div>
            )
          })
        }
      </LimitedList>
    </figure>
  )
}
